package codec_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func reference(name string) *raster.Image {
	return must(corpus.ReadPNG(filepath.Join("testdata", name+".png")))
}

func fixtures(pattern string) []string {
	return must(filepath.Glob(filepath.Join("testdata", pattern)))
}

func saved(tb testing.TB, data []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "scan")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// meanError is infinite for pictures of different sizes.
func meanError(a, b *raster.Image) float64 {
	if a.Bounds() != b.Bounds() {
		return math.Inf(1)
	}
	sum := 0
	for channel := range 3 {
		other := b.Planes[channel%len(b.Planes)].Pix
		for i, level := range a.Planes[channel%len(a.Planes)].Pix {
			sum += int(max(level, other[i]) - min(level, other[i]))
		}
	}
	return float64(sum) / float64(3*len(a.Planes[0].Pix))
}

func dpi(r raster.Resolution) string { return fmt.Sprintf("%gx%g", r.X, r.Y) }

// expectPage checks a file's first page and its header.
func expectPage(t *testing.T, path string, want *raster.Image, tolerance float64) *codec.Page {
	t.Helper()
	file, err := codec.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	page, err := file.Read(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	if difference := meanError(page.Image, want); difference > tolerance {
		t.Errorf("%v differs from %v by %.2f levels", page.Image.Bounds(), want.Bounds(), difference)
	}
	size := page.Image.Bounds().Size()
	if h := file.Pages()[0]; h.W != size.X || h.H != size.Y || h.Planes < len(page.Image.Planes) || h.Resolution != page.Resolution {
		t.Errorf("header %+v does not describe the page", h)
	}
	if !page.Resolution.Known() && !strings.Contains(strings.Join(page.Notes, ""), "resolution") {
		t.Error("no note on the missing resolution")
	}
	return page
}

func isRefusal(err error) bool {
	return errors.Is(err, codec.ErrMalformed) || errors.Is(err, codec.ErrUnsupported) || errors.Is(err, codec.ErrTooLarge)
}

func expectRefusal(t *testing.T, path, cause string) {
	t.Helper()
	_, err := codec.Read(t.Context(), path, 0)
	if !isRefusal(err) {
		t.Fatalf("got %v, want a refusal", err)
	}
	if _, rest, named := strings.Cut(err.Error(), path); !named || !strings.Contains(rest, cause) || !strings.Contains(rest, "; ") {
		t.Errorf("%q lacks the file, the cause %q or a remedy", err, cause)
	}
}

// testdata/make-forms.py explains the names.
func TestForms(t *testing.T) {
	paths := fixtures("forms/*/*")
	if len(paths) < 100 {
		t.Fatalf("only %d forms", len(paths))
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			parts := regexp.MustCompile(`(?:~(\d+))?(?:@(\w+))?\.\w+$`).FindStringSubmatch(path)
			page := expectPage(t, path, reference(filepath.Base(filepath.Dir(path))), must(strconv.ParseFloat("0"+parts[1], 64)))
			if got := dpi(page.Resolution); got != parts[2] && (parts[2] != "" || page.Resolution.Known()) {
				t.Errorf("resolution %s", got)
			}
		})
	}
}

func TestRefusedForms(t *testing.T) {
	for _, path := range fixtures("refused/*") {
		cause, _, _ := strings.Cut(filepath.Base(path), "_")
		t.Run(path, func(t *testing.T) { expectRefusal(t, path, cause) })
	}
	for content, cause := range map[string]string{
		"": "empty", "<!DOCTYPE html>": "web page", "BMW notes": "text",
		"P5 30000 20000 255\n":                      "megapixels",
		strings.Repeat("P5 1 1 255\nx", 10_001):     "10000",
		"II*\x00\x08\x00\x00\x00\x00\x00\x00\x00":   "damaged",
		"%PDF-1.4\nstartxref\n0\n%%EOF":             "damaged",
		"\xff\x4f\xff\x51" + strings.Repeat("x", 9): "truncated",
	} {
		expectRefusal(t, saved(t, []byte(content)), cause)
	}
}

func TestCorpusCases(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(must(os.ReadFile(corpus.Path(t, "inputs", "cases.tsv"))))), "\n")
	for _, row := range rows[1:] {
		fields := strings.Split(row, "\t")
		name, expect, resolution := fields[0], fields[1], fields[3]
		if strings.HasPrefix(name, "hard/") {
			continue
		}
		t.Run(name, func(t *testing.T) {
			path := corpus.Path(t, "inputs", name)
			if expect == "refuse" {
				expectRefusal(t, path, map[bool]string{true: "truncated", false: "again"}[strings.Contains(name, "half")])
				return
			}
			page := expectPage(t, path, corpus.PNG(t, "inputs", fields[2]), map[string]float64{"close": 3}[expect])
			if resolution != "-" && dpi(page.Resolution) != resolution {
				t.Errorf("resolution %s", dpi(page.Resolution))
			}
			file := must(codec.Open(path))
			defer file.Close()
			if count := len(file.Pages()); count != 1 && expect != fmt.Sprint("pages=", count) || count == 1 && strings.HasPrefix(expect, "pages") {
				t.Errorf("%d pages", count)
			}
		})
	}
}

// A shortened file may have lost only bytes that no pixel needs.
func TestTruncationIsNeverPadded(t *testing.T) {
	for _, path := range fixtures("forms/*/*") {
		data, whole := must(os.ReadFile(path)), must(codec.Read(t.Context(), path, 0))
		short := saved(t, data)
		for cut := 1; cut < len(data); cut += 1 + min(cut/2, len(data)/12) {
			if err := os.Truncate(short, int64(len(data)-cut)); err != nil {
				t.Fatal(err)
			}
			page, err := codec.Read(t.Context(), short, 0)
			if err == nil && (meanError(page.Image, whole.Image) != 0 || page.Resolution != whole.Resolution && !strings.Contains(fmt.Sprint(page.Notes), "past the end")) || err != nil && !isRefusal(err) {
				t.Errorf("%s less %d bytes: %v", path, cut, err)
			}
		}
	}
}

func TestSixteenBitTones(t *testing.T) {
	grey, noise := reference("grey").Planes[0], corpus.Noise(1, 37, 35)
	read := func(sample func(i int) int) (*raster.Histogram, *raster.Gray) {
		data := []byte("P5 37 35 65535\n")
		for i := range grey.Pix {
			data = append(data, byte(sample(i)>>8), byte(sample(i)))
		}
		plane := must(codec.Read(t.Context(), saved(t, data), 0)).Image.Planes[0]
		return plane.Histogram(), plane
	}
	if _, plane := read(func(i int) int { return int(grey.Pix[i]) << 8 }); !bytes.Equal(plane.Pix, grey.Pix) {
		t.Error("shifted 8-bit data changed")
	}
	if _, plane := read(func(i int) int { return int(grey.Pix[i]) / 8 * 257 }); plane.Pix[0] != grey.Pix[0]/8 {
		t.Error("a dark 8-bit page was brightened")
	}
	if levels, _ := read(func(i int) int { return 30000 + 4*int(grey.Pix[i]) }); levels.Quantile(1)-levels.Quantile(0) != 255 {
		t.Error("a narrow band lost its tones")
	}
	if levels, _ := read(func(i int) int { return 50000 + 8*int(noise.Pix[i]) }); levels.Quantile(1)-levels.Quantile(0) > 9 {
		t.Error("the grain of an empty leaf was magnified")
	}
}

func TestLooselyWrittenNetpbm(t *testing.T) {
	want := raster.NewImage(&raster.Gray{W: 2, H: 1, Pix: []uint8{65, 200}})
	for _, content := range []string{"P5\r\n2 1\r\n255\r\nA\xc8", "P2 2#x\n1 255 65 200"} {
		expectPage(t, saved(t, []byte(content)), want, 0)
	}
}

func TestConcurrentReadsAgree(t *testing.T) {
	for _, path := range fixtures("forms/colour/*") {
		file := must(codec.Open(path))
		want := must(file.Read(t.Context(), 0))
		var group sync.WaitGroup
		for range 4 {
			group.Go(func() {
				if page, err := file.Read(t.Context(), 0); err != nil || meanError(page.Image, want.Image) != 0 {
					t.Errorf("%s: %v", path, err)
				}
			})
		}
		group.Wait()
		file.Close()
	}
}

// Large pages take other paths: bands in JPEG 2000, single rows in TIFF.
func TestLargePages(t *testing.T) {
	want := raster.NewImage(corpus.Tile(reference("grey").Planes[0], 2901, 3001))
	path := filepath.Join(t.TempDir(), "large.tif")
	tool(t, "tiffcp", "-c", "lzw", "-r", "9999", written(t, codec.TIFF, codec.Options{}, codec.Sheet{Picture: want}), path)
	expectPage(t, path, want, 0)
	want = want.Crop(image.Rect(0, 0, 2001, 1701))
	source := written(t, codec.PBM, codec.Options{}, codec.Sheet{Picture: want})
	path = filepath.Join(t.TempDir(), "large.jp2")
	tool(t, "opj_compress", "-i", source, "-d", "3,5", "-o", path)
	expectPage(t, path, want, 0)
}

func BenchmarkRead(b *testing.B) {
	page := corpus.A4(b)
	for _, format := range formats {
		path := written(b, format, codec.Options{}, codec.Sheet{Picture: page, Resolution: dpi300})
		b.Run(string(format), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(codec.Read(b.Context(), path, 0))
			}
		})
	}
}

// cancelledAfter is a file that ends a context when it is read for the nth time.
type cancelledAfter struct {
	io.ReaderAt
	n      int
	cancel context.CancelFunc
}

func (c *cancelledAfter) ReadAt(data []byte, offset int64) (int, error) {
	if c.n--; c.n == 0 {
		c.cancel()
	}
	return c.ReaderAt.ReadAt(data, offset)
}

func TestDecodingStopsWhenItsContextEnds(t *testing.T) {
	sheet := codec.Sheet{Picture: corpus.Noise(1, 1500, 1500), Resolution: dpi300}
	var lossy bytes.Buffer
	must(0, jpeg.Encode(&lossy, sheet.Picture.Std(), &jpeg.Options{Quality: 95}))
	paths := []string{saved(t, lossy.Bytes()), filepath.Join(t.TempDir(), "page.jp2")}
	for _, format := range formats {
		paths = append(paths, written(t, format, codec.Options{}, sheet))
	}
	tool(t, "opj_compress", "-i", written(t, codec.PBM, codec.Options{}, sheet), "-o", paths[1])
	for _, path := range paths {
		data := must(os.ReadFile(path))
		ctx, cancel := context.WithCancel(t.Context())
		source := &cancelledAfter{ReaderAt: bytes.NewReader(data), cancel: cancel}
		file := must(codec.OpenReader(source, len(data)))
		source.n = 1
		if _, err := file.Read(ctx, 0); !errors.Is(err, context.Canceled) || isRefusal(err) {
			t.Errorf("%s: got %v", filepath.Base(path), err)
		}
		if _, err := file.Read(t.Context(), 0); err != nil {
			t.Errorf("afterwards: %v", err)
		}
	}
}

func volumeOf(tb testing.TB, format codec.Format, pages int, level uint8) string {
	sheet := codec.Sheet{Picture: raster.NewGray(40, 40).Map(&[256]uint8{level}), Resolution: dpi300}
	return written(tb, format, codec.Options{}, slices.Repeat([]codec.Sheet{sheet}, pages)...)
}

func TestAPageCostsTheSameInAnyVolume(t *testing.T) {
	for _, format := range []codec.Format{codec.TIFF, codec.PDF} {
		cost := func(pages int) float64 {
			path := volumeOf(t, format, pages, 0)
			return testing.AllocsPerRun(5, func() { must(codec.Read(t.Context(), path, pages-1)) })
		}
		if short, long := cost(10), cost(200); long > 2*short {
			t.Errorf("%s: %.0f allocations in a long file, %.0f in a short one", format, long, short)
		}
	}
}

func TestAVolumeThatChangesIsReadAnew(t *testing.T) {
	path := volumeOf(t, codec.TIFF, 3, 0)
	var group sync.WaitGroup
	for i := range 6 {
		group.Go(func() { must(codec.Read(t.Context(), path, i%3)) })
	}
	group.Wait()
	must(0, os.Rename(volumeOf(t, codec.PDF, 4, 9), path))
	if got := must(codec.Read(t.Context(), path, 3)).Image.Planes[0].At(0, 0); got != 9 {
		t.Errorf("read the level %d", got)
	}
	must(0, os.Remove(path))
	if _, err := codec.Read(t.Context(), path, 0); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a file that is gone gives %v", err)
	}
}

// BenchmarkVolume reports how many times as long 2,000 pages take as 200, each read by itself.
func BenchmarkVolume(b *testing.B) {
	for _, format := range []codec.Format{codec.TIFF, codec.PDF} {
		b.Run(string(format), func(b *testing.B) {
			var taken [2]time.Duration
			for b.Loop() {
				for i, pages := range []int{200, 2000} {
					path, start := volumeOf(b, format, pages, 0), time.Now()
					for page := range pages {
						must(codec.Read(b.Context(), path, page))
					}
					taken[i] += time.Since(start)
				}
			}
			b.ReportMetric(float64(taken[1])/float64(taken[0]), "of-200-pages")
		})
	}
}
