package tesseract

import (
	"fmt"
	"html"
	"image"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/geometry"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
	"inklift/testkit/need"
)

var dpi300 = raster.Resolution{X: 300, Y: 300}

func output(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.Command(need.Tool(t, name), args...).Output()
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return string(out)
}

func recognizer(t *testing.T, language string) *Recognizer {
	t.Helper()
	r, err := New(t.Context(), language)
	if err != nil {
		need.Missing(t, "Tesseract for "+language)
	}
	return r
}

// typeset returns lines as Pango sets them, or columns from the right.
func typeset(t *testing.T, font, text string, vertical bool) *raster.Bitmap {
	t.Helper()
	if !strings.Contains(output(t, "fc-list", font), font) {
		need.Missing(t, "the font "+font)
	}
	path := filepath.Join(t.TempDir(), "page.png")
	args := []string{"--no-display", "--dpi=300", "--margin=90", "--font=" + font + " 13", "--output=" + path, "--markup", "--text=" + html.EscapeString(text)}
	if vertical {
		args = append(args, "--spacing=6", "--gravity=east", "--rotate=-90")
	}
	output(t, "pango-view", args...)
	return must(corpus.ReadPNG(path)).Luma().Threshold(127)
}

// searchable returns what pdftotext finds in a PDF of a page with its words, and the words that we read back.
func searchable(t *testing.T, page raster.Picture, words textlayer.Layer) (string, textlayer.Layer) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.pdf")
	w := must(codec.Create(path, codec.PDF, codec.Options{}))
	defer w.Abort()
	must(0, w.Add(codec.Sheet{Picture: page, Resolution: dpi300, Text: words}))
	must(0, w.Commit())
	file := must(codec.Open(path))
	defer file.Close()
	withoutMarks := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Bidi_Control, r) {
			return -1
		}
		return r
	}, output(t, "pdftotext", path, "-"))
	return withoutMarks, must(file.Text(t.Context(), 0)).Layer
}

// expectPhrases checks that a page's text holds phrases in order: as a text file, to pdftotext and as we read its PDF back.
func expectPhrases(t *testing.T, page raster.Picture, words textlayer.Layer, phrases ...string) {
	t.Helper()
	found, readBack := searchable(t, page, words)
	again, _ := searchable(t, page, readBack)
	for where, text := range map[string]string{"the text file": words.String(), "pdftotext": found, "reading back": readBack.String(), "exporting again": again} {
		rest := text
		for _, phrase := range phrases {
			var ok bool
			if _, rest, ok = strings.Cut(rest, phrase); !ok {
				t.Errorf("%s: %q is missing or out of order in\n%s", where, phrase, text)
				break
			}
		}
	}
}

func TestTypesetPagesInEveryScriptCanBeSearched(t *testing.T) {
	const cjk = "WenQuanYi Micro Hei"
	for language, c := range map[string]struct {
		font, text string
		phrases    []string
	}{
		"tha":          {"Loma", "โรงเรียนของเรามีหนังสือมาก นักเรียนมาอ่านทุกวัน\nจดหมายเก่าอยู่ในห้องสมุดของเมือง", []string{"โรงเรียนของเรา", "มาก นักเรียน", "ห้องสมุด"}},
		"chi_sim":      {cjk, "这个城市的图书馆保存了很多历史文件。\n研究人员每天都可以来这里学习。", []string{"城市的图书馆", "历史文件", "每天都可以"}},
		"jpn":          {cjk, "この町の学校には古い手紙が残っています。\n先生と学生は毎日それを読みます。", []string{"町の学校", "残っています", "先生と学生"}},
		"kor":          {cjk, "학교 도서관에는 오래된 문서가 많이 있습니다\n학생들은 매일 역사를 공부합니다\n선생님은 새로운 책을 준비하고 있습니다", []string{"도서관에는 오래된", "문서가 많이", "역사를 공부"}},
		"jpn_vert":     {cjk, "この町の学校には古い手紙が残っている\n先生と学生は毎日それを大切に読んだ\n来年は新しい本を作る", []string{"町の学校", "先生と学生", "新しい本"}},
		"chi_tra_vert": {cjk, "這個城市的圖書館保存了很多歷史文件\n研究人員每天都可以來這裡學習工作\n明年我們要出版新書", []string{"的圖書館", "研究人員", "明年我們"}},
		"heb":          {"DejaVu Sans", "המכתבים הישנים (מירושלים) נמצאים בארכיון\nהתלמידים קוראים אותם בכל יום", []string{"המכתבים הישנים (מירושלים) נמצאים", "קוראים אותם"}},
	} {
		t.Run(language, func(t *testing.T) {
			page := typeset(t, c.font, c.text, strings.HasSuffix(language, "_vert"))
			expectPhrases(t, page, must(recognizer(t, language).Recognize(t.Context(), page, dpi300, 0)), c.phrases...)
		})
	}
}

func TestCorpusScriptsCanBeSearched(t *testing.T) {
	for name, c := range map[string][]string{
		"thai":              {"tha", "หอสมุดแห่งชาติ", "ประเทศไทย"},
		"japanese-vertical": {"jpn_vert", "国立国会図書館", "出版された", "デジタル化", "とができる"},
		"hebrew":            {"heb", "הלאומית (בירושלים) אוספת", "ועד היום"},
	} {
		t.Run(name, func(t *testing.T) {
			page := corpus.PNG(t, "faults", name+".png").Luma().Threshold(127)
			expectPhrases(t, page, must(recognizer(t, c[0]).Recognize(t.Context(), page, dpi300, 0)), c[1:]...)
		})
	}
}

const parish = "Baptisms and burials of the parish\nwere kept in an iron chest\nunder the tower"

func TestATurnedPageIsReadUprightAndItsWordsStayOnIt(t *testing.T) {
	upright, r := typeset(t, "DejaVu Sans", parish, false), recognizer(t, "eng")
	level := must(r.Recognize(t.Context(), upright, dpi300, 0))
	for turns := 1; turns < 4; turns++ {
		mishap := geometry.Transform{Size: upright.Bounds().Size(), Turns: -turns}
		page := must(mishap.Apply(t.Context(), raster.NewImage(upright.Gray())))
		words := must(r.Recognize(t.Context(), page, dpi300, turns))
		expectPhrases(t, page, words, strings.Split(parish, "\n")...)
		want := level.Map(func(p textlayer.Point) textlayer.Point {
			p.X, p.Y = mishap.ToPage(p.X, p.Y)
			return p
		}, page.Bounds().Size())
		_, readBack := searchable(t, page, words)
		first := want[0].Words[0]
		if got, back := words[0].Words[0].Box, readBack[0].Words[0].Box; got != first.Box || !near(back, first.Body) {
			t.Errorf("%d turns: the first word is at %v, and at %v in the PDF; want %v", turns, got, back, first.Box)
		}
		b := first.Box.Bounds()
		for format, marks := range map[textlayer.Format][]string{
			textlayer.HOCR: {fmt.Sprint("textangle ", 90*turns), fmt.Sprintf("bbox %d %d %d %d", b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)},
			textlayer.ALTO: {fmt.Sprintf(`ROTATION="%d"`, 90*turns), fmt.Sprintf(`HPOS="%d" VPOS="%d" WIDTH="%d"`, b.Min.X, b.Min.Y, b.Dx())},
		} {
			text := string(must(format.Encode("", textlayer.Page{Layer: words, Size: page.Bounds().Size()})))
			if slices.ContainsFunc(marks, func(mark string) bool { return !strings.Contains(text, mark) }) {
				t.Errorf("%d turns: not all of %q in\n%s", turns, marks, text)
			}
		}
	}
}

func near(a, b textlayer.Quad) bool {
	for i := range a {
		if dx, dy := a[i].X-b[i].X, a[i].Y-b[i].Y; dx*dx+dy*dy > 9 {
			return false
		}
	}
	return true
}

func TestAPageBeyondTesseractsLimitIsReadInParts(t *testing.T) {
	block, r := typeset(t, "DejaVu Sans", parish, false).Gray(), recognizer(t, "eng")
	for _, step := range []image.Point{{0, 1}, {1, 0}} {
		// The second copy lies across the limit.
		places := []image.Point{{}, step.Mul(longestSide - 200), step.Mul(34_000)}
		page := raster.NewGray(places[2].X+block.W, places[2].Y+block.H).Invert()
		for _, at := range places {
			for y := range block.H {
				copy(page.Row(at.Y + y)[at.X:], block.Row(y))
			}
		}
		words := must(r.Recognize(t.Context(), page, dpi300, 0))
		last := words.Where(func(w textlayer.Word) bool { return w.Box.Bounds().In(block.Bounds().Add(places[2])) })
		if got := strings.Fields(words.String()); len(got) != 3*len(strings.Fields(parish)) || strings.Count(words.String(), "Baptisms") != 3 || 3*last.WordCount() != len(got) {
			t.Errorf("a page of %v gave %q, and %q at its end", page.Bounds().Size(), got, last)
		}
	}
}
