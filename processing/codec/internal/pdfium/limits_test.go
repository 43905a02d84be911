package pdfium

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
)

// document has one page with the content and the external object /A. PDFium builds the missing index.
func document(t *testing.T, content, entries, data string) *Document {
	t.Helper()
	text := fmt.Sprintf(`%%PDF-1.4
1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj
2 0 obj << /Type /Pages /Count 1 /Kids [3 0 R] >> endobj
3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 100 100] /Contents 4 0 R /Resources << /XObject << /A 5 0 R >> >> >> endobj
4 0 obj << /Length %d >> stream
%s
endstream endobj
5 0 obj << %s /Length %d >> stream
%s
endstream endobj
trailer << /Root 1 0 R >>`, len(content), content, entries, len(data), data)
	d, err := Open(io.NewSectionReader(strings.NewReader(text), 0, int64(len(text))), nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func render(ctx context.Context, d *Document, side int) error {
	return d.WithPage(ctx, 0, 0, func(p *Page) error {
		p.Render(Matrix{float64(side) / 100, 0, 0, float64(side) / 100}, side, side, Style{})
		return nil
	})
}

func TestEndlessDrawingIsStopped(t *testing.T) {
	d := document(t, strings.Repeat("/A Do ", 500), "/Subtype /Form /BBox [0 0 100 100]", strings.Repeat("0 0 m 100 9 l 50 100 l f ", 200))
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if err := render(ctx, d, 3000); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the end of the context", err)
	}
	usual := baseTime
	baseTime = 300 * time.Millisecond
	err := render(t.Context(), d, 3000) // hours of work
	if baseTime = usual; !errors.Is(err, errTime) {
		t.Errorf("got %v, want the time limit", err)
	}
	if err := render(t.Context(), document(t, "", "", ""), 10); err != nil {
		t.Errorf("the next file: %v", err)
	}
}

func TestAPictureWithoutRoomIsNotLeftOutSilently(t *testing.T) {
	d := document(t, "100 0 0 100 0 0 cm /A Do", "/Subtype /Image /Width 30000 /Height 30000 /ImageMask true /Filter /JBIG2Decode", "x")
	defer func(usual uint64) { memoryLimit = usual }(memoryLimit)
	memoryLimit = 64 << 20
	if err := render(t.Context(), d, 10); !errors.Is(err, errMemory) {
		t.Errorf("got %v, want the memory limit", err)
	}
}

func TestBandsJoin(t *testing.T) {
	const w, h = 1000, 800 // four bands
	err := document(t, "1 0 0 rg 0 0 50 60 re f", "", "").WithPage(t.Context(), 0, w*h, func(p *Page) error {
		red, green, _ := p.Render(Matrix{w / 100, 0, 0, h / 100}, w, h, Style{}).RGB()
		if got := green.Threshold(0).Count(); got != w/2*h*6/10 || green.At(0, h-1) != 0 || red.Threshold(254).Count() != 0 {
			t.Errorf("%d pixels are red", got)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
