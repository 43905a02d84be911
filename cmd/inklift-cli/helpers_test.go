package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"image"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"inklift/app/batch"
	"inklift/processing/codec"
	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// asProgram makes the test binary act as inklift-cli, for tests that need a real process.
const asProgram = "INKLIFT_TEST_AS_CLI"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	if root := os.Getenv(corpus.Variable); root != "" { // tests change folder
		absolute, _ := filepath.Abs(root)
		os.Setenv(corpus.Variable, absolute)
	}
	os.Setenv(asProgram, "1")
	os.Setenv("SOURCE_DATE_EPOCH", "1700000000")
	os.Exit(m.Run())
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func program(tb testing.TB) string {
	tb.Helper()
	path, err := os.Executable()
	must(tb, err)
	return path
}

type outcome struct{ stdout, stderr string }

// cli runs a command line that must end with the given status. The line is split
// at spaces; further arguments are passed whole.
func cli(tb testing.TB, status int, line string, more ...string) outcome {
	tb.Helper()
	var stdout, stderr strings.Builder
	if got := execute(tb.Context(), append(strings.Fields(line), more...), &stdout, &stderr); got != status {
		tb.Fatalf("%s %q: exit status %d, want %d\n%s%s", line, more, got, status, &stdout, &stderr)
	}
	return outcome{stdout.String(), stderr.String()}
}

func mentions(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q is missing from:\n%s", word, text)
		}
	}
}

func decode[T any](tb testing.TB, text string) (value T) {
	tb.Helper()
	must(tb, json.Unmarshal([]byte(text), &value))
	return value
}

type report struct {
	Written, Skipped, Failed, Cancelled int
	Notes, Leftovers                    []string
	Pages                               []batch.Entry
}

// tally runs a command and checks how many pages it wrote, skipped and failed.
func tally(t *testing.T, written, skipped, failed int, line string, more ...string) report {
	t.Helper()
	got := decode[report](t, cli(t, min(failed, exitFailed), line+" --json", more...).stdout)
	if got.Written != written || got.Skipped != skipped || got.Failed != failed || got.Cancelled != 0 {
		t.Fatalf("%s: %+v, want %d written, %d skipped and %d failed", line, got, written, skipped, failed)
	}
	return got
}

// leafOf returns a small page of writing on grainy paper, different for each seed, and its truth.
func leafOf(seed int) (*raster.Gray, *raster.Bitmap) {
	const w, h = 120, 90
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	page, truth := raster.NewGray(w, h), raster.NewBitmap(w, h)
	for y := 12; y < h-20; y += 22 {
		for x := 10; x < w-16; x += 12 {
			truth.Fill(image.Rect(x, y+random.IntN(5), x+3, y+14), true)
			bar := y + 4 + random.IntN(8)
			truth.Fill(image.Rect(x, bar, x+8, bar+3), true)
		}
	}
	for i := range page.Pix {
		if page.Pix[i] = uint8(190 + random.IntN(16)); truth.At(i%w, i/w) {
			page.Pix[i] -= 130
		}
	}
	return page, truth
}

func save(tb testing.TB, path string, dpi float64, pictures ...raster.Picture) {
	tb.Helper()
	must(tb, batch.MakeFolderOf(path))
	format, _ := codec.FormatOf(path)
	file, err := codec.Create(path, format, codec.Options{})
	must(tb, err)
	for _, picture := range pictures {
		must(tb, file.Add(codec.Sheet{Picture: picture, Resolution: raster.Resolution{X: dpi, Y: dpi}}))
	}
	must(tb, file.Commit())
}

// master writes a scan at 300 dpi, with a page for each seed.
func master(tb testing.TB, path string, seeds ...int) {
	tb.Helper()
	var pictures []raster.Picture
	for _, seed := range seeds {
		page, _ := leafOf(seed)
		pictures = append(pictures, page)
	}
	save(tb, path, 300, pictures...)
}

// inNewFolder moves to an empty folder and writes a master at each path, seeded by its position.
func inNewFolder(tb testing.TB, masters ...string) {
	tb.Helper()
	tb.Chdir(tb.TempDir())
	for seed, path := range masters {
		master(tb, path, seed)
	}
}

func write(tb testing.TB, path, text string) {
	tb.Helper()
	must(tb, batch.MakeFolderOf(path))
	must(tb, os.WriteFile(path, []byte(text), 0o666))
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func readPage(t *testing.T, path string, index int) *codec.Page {
	t.Helper()
	page, err := codec.Read(t.Context(), path, index)
	must(t, err)
	return page
}

func inkAt(t *testing.T, path string, index int) *raster.Bitmap {
	t.Helper()
	return readPage(t, path, index).Image.Luma().Threshold(inkLevel)
}

func pageCount(t *testing.T, path string) int {
	t.Helper()
	file, err := codec.Open(path)
	must(t, err)
	defer file.Close()
	return len(file.Pages())
}

// contents returns the checksum of every file below a folder, hidden ones too.
func contents(t *testing.T, folder string) map[string]string {
	t.Helper()
	sums := map[string]string{}
	_ = fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			sums[path] = fmt.Sprintf("%x", sha256.Sum256([]byte(read(t, filepath.Join(folder, path)))))
		}
		return nil // a folder that was never made holds nothing
	})
	return sums
}

func holds(t *testing.T, folder string, want ...string) {
	t.Helper()
	if got := slices.Sorted(maps.Keys(contents(t, folder))); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("%s holds %q, want %q", folder, got, want)
	}
}

func sameFolders(t *testing.T, a, b string) {
	t.Helper()
	if x, y := contents(t, a), contents(t, b); len(x) == 0 || !maps.Equal(x, y) {
		t.Errorf("%s (%d files) and %s (%d files) differ", a, len(x), b, len(y))
	}
}

func sameFiles(t *testing.T, a, b string) {
	t.Helper()
	if read(t, a) != read(t, b) {
		t.Errorf("%s and %s differ", a, b)
	}
}

// collection writes n small masters in the folder "in", some in a folder of their own.
func collection(tb testing.TB, n int) {
	tb.Helper()
	for i := range n {
		page, _ := leafOf(i)
		var file bytes.Buffer
		fmt.Fprintf(&file, "P5 %d %d 255\n%s", page.W, page.H, page.Pix)
		write(tb, fmt.Sprintf("in/quire %d/%d.pgm", i/100, i), file.String())
	}
}
