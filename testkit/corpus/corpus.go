// Package corpus gives tests, benchmarks and report scripts their pages: real
// ones from the folder named by INKLIFT_CORPUS, and seeded noise.
package corpus

import (
	"fmt"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"inklift/processing/raster"
)

// Variable names the environment variable that holds the corpus folder.
const Variable = "INKLIFT_CORPUS"

// Sets lists the collections that have ground truth.
var Sets = []string{"2009", "2010", "2011", "2012", "2014", "2016", "2017", "monk-cuper"}

// Page is a real scan with its ground truth.
type Page struct {
	Set, Name string
	Path      string
	Image     *raster.Image
	Gray      *raster.Gray
	Truth     *raster.Bitmap
}

// Printed reports whether the page is print, which 2009 and 2011 mark by name.
func (p Page) Printed() bool {
	return (p.Set == "2009" || p.Set == "2011") && strings.HasPrefix(p.Name, "P")
}

// ReadPNG reads one PNG file.
func ReadPNG(path string) (*raster.Image, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	decoded, err := png.Decode(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return raster.FromStd(decoded), nil
}

// ReadPage reads one page of a set under root.
func ReadPage(root, set, name string) (Page, error) {
	path := filepath.Join(root, "dibco", set, "pages", name+".png")
	scan, err := ReadPNG(path)
	if err != nil {
		return Page{}, err
	}
	truth, err := ReadPNG(filepath.Join(root, "dibco", set, "truth", name+".png"))
	if err != nil {
		return Page{}, err
	}
	return Page{Set: set, Name: name, Path: path, Image: scan, Gray: scan.Luma(), Truth: truth.Luma().Threshold(127)}, nil
}

// ReadSet reads every page of a set under root, in the order of their names.
func ReadSet(root, set string) ([]Page, error) {
	entries, err := os.ReadDir(filepath.Join(root, "dibco", set, "pages"))
	if err != nil {
		return nil, err
	}
	pages := make([]Page, len(entries))
	for i, entry := range entries {
		if pages[i], err = ReadPage(root, set, strings.TrimSuffix(entry.Name(), ".png")); err != nil {
			return nil, err
		}
	}
	return pages, nil
}

// Path returns a path inside the corpus, and skips the test if there is none.
func Path(tb testing.TB, parts ...string) string {
	tb.Helper()
	root := os.Getenv(Variable)
	if root == "" {
		tb.Skip("set " + Variable + " to the corpus folder's absolute path to run this")
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// Set is ReadSet for tests.
func Set(tb testing.TB, set string) []Page {
	tb.Helper()
	pages, err := ReadSet(Path(tb), set)
	if err != nil {
		tb.Fatal(err)
	}
	return pages
}

// One is ReadPage for tests.
func One(tb testing.TB, set, name string) Page {
	tb.Helper()
	page, err := ReadPage(Path(tb), set, name)
	if err != nil {
		tb.Fatal(err)
	}
	return page
}

// PNG is ReadPNG for tests, with a path inside the corpus.
func PNG(tb testing.TB, parts ...string) *raster.Image {
	tb.Helper()
	scan, err := ReadPNG(Path(tb, parts...))
	if err != nil {
		tb.Fatal(err)
	}
	return scan
}

// A4 returns the benchmark page: a stained manuscript tiled to A4 at 300 dpi.
func A4(tb testing.TB) *raster.Gray {
	tb.Helper()
	return Tile(One(tb, "2009", "H04").Gray, 2480, 3508)
}

// Tile repeats a picture until it has the given size.
func Tile(tile *raster.Gray, w, h int) *raster.Gray {
	out := raster.NewGray(w, h)
	for y := range h {
		for x := 0; x < w; x += tile.W {
			copy(out.Row(y)[x:], tile.Row(y%tile.H))
		}
	}
	return out
}

// Noise returns uniformly random levels, the same for the same seed.
func Noise(seed uint64, w, h int) *raster.Gray {
	random := rand.New(rand.NewPCG(seed, 0))
	out := raster.NewGray(w, h)
	for i := range out.Pix {
		out.Pix[i] = uint8(random.Uint32())
	}
	return out
}
