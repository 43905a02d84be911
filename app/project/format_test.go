package project

import (
	"errors"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func plant(t *testing.T) string {
	return write(t, filepath.Join(t.TempDir(), "box", "p.inklift"), read(t, "testdata/v1.inklift"))
}

func claim(t *testing.T, path string) (*Store, *Project) {
	t.Helper()
	store, p, err := Claim(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(store.Release)
	return store, p
}

func TestVersion1OpensWhole(t *testing.T) {
	path := plant(t)
	_, p := claim(t, path)
	d, folder := p.Document, filepath.Dir(path)
	first, second, notes := d.Recipe(0), d.Recipe(1), p.Notes[d.Pages[0].ID]
	_, removed := p.Stamps[filepath.Join(folder, "scans", "cover.tif")]
	for what, holds := range map[string]bool{
		"pages":    len(d.Pages) == 3 && p.Current == 1 && d.Pages[1].Checked && removed,
		"masters":  d.Pages[1].Master == Master{Path: filepath.Join(folder, "scans", "book.tif"), Index: 1, Count: 3},
		"old name": filepath.Base(d.Pages[2].Master.Path) == "K\xf6ln.tif",
		"stamp":    p.Stamps[d.Pages[0].Master.Path].SHA256 == "ab12" && p.Stamps[d.Pages[0].Master.Path].Size == 1234,
		"scaled":   first.Method.Name == "sauvola" && first.Values["window"] == 63 && first.Values["k"] == 0.3,
		"own":      second.Method.Name == "combined" && second.Values["k"] == -0.4 && second.Values["rotate"] == 2 && len(second.Values) == 2,
		"marks":    second.Crop == image.Rect(1, 2, 301, 402) && second.Resolution.X == 400 && len(second.Zones) == 1 && len(second.Strokes) == 1,
		"notes":    notes.ExportedAs == "0123456789abcdef" && notes.Measures.Stroke == 4.5 && len(notes.Measures.Decisions) == 1,
		"export": p.Export == ExportChoices{
			Out: filepath.Join(folder, "..", "out", "all.pdf"), Folder: filepath.Join(folder, "clean"), Format: "pdf",
			OneFile: true, Grey: true, Uncompressed: true, Sidecar: true, Artist: "County Archive",
		},
	} {
		if !holds {
			t.Errorf("wrong %s", what)
		}
	}
}

func TestASavedProjectMovesWithItsFolder(t *testing.T) {
	path := plant(t)
	store, p := claim(t, path)
	if err := store.Save(p); err != nil {
		t.Fatal(err)
	}
	if again, err := Load(path); err != nil || !reflect.DeepEqual(again, p) {
		t.Fatalf("saving changed it (%v):\n%s", err, read(t, path))
	}
	elsewhere := t.TempDir()
	resaved := "\ufeff" + strings.ReplaceAll(read(t, path), "\n", "\r\n")
	_, moved := claim(t, write(t, filepath.Join(elsewhere, "p.inklift"), resaved))
	if got := moved.Document.Pages[0].Master.Path; got != filepath.Join(elsewhere, "scans", "fol. 1r.tif") {
		t.Fatalf("got %s", got)
	}
}

func TestAMasterIsFoundHoweverItsAccentsAreEncoded(t *testing.T) {
	const composed, decomposed = "K\u00f6ln", "Ko\u0308ln"
	for stored, onDisk := range map[string]string{composed: decomposed, decomposed: composed} {
		path := plant(t)
		write(t, filepath.Join(filepath.Dir(path), "scans", onDisk+".tif"), "master")
		_, p := claim(t, write(t, path, strings.Replace(read(t, path), "fol. 1r", stored, 1)))
		if got := p.Document.Pages[0].Master.Path; !exists(got) {
			t.Errorf("%+q is missing", got)
		}
	}
}

func TestBadProjectsAreRefusedByCauseAndKept(t *testing.T) {
	sound := read(t, "testdata/v1.inklift")
	for cause, text := range map[string]string{
		"damaged at line": sound[:len(sound)/2],
		"newer Inklift":   strings.Replace(sound, `"version": 1`, `"version": 4`, 1),
		"not UTF-8":       "II*\x00 a master",
		"page 4 of 3":     strings.Replace(sound, `"page": 2`, `"page": 4`, 1),
		`owns "looks"`:    strings.Replace(sound, `"look"`, `"looks"`, 1),
		"no method":       strings.Replace(sound, "combined", "magic", 1),
		`lacks`:           `{"format": "inklift-project", "version": 1}`,
	} {
		path := write(t, filepath.Join(t.TempDir(), "p.inklift"), text)
		store, _, err := Claim(path)
		if store != nil || err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), path) || read(t, path) != text {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestOnlyOneWindowHasAProject(t *testing.T) {
	path := plant(t)
	link := filepath.Join(t.TempDir(), "link.inklift")
	_ = os.Symlink(path, link) // Wine makes none, and reports no error
	if _, err := os.Lstat(link); err != nil {
		t.Skip(err)
	}
	store, _ := claim(t, path)
	for _, spelling := range []string{path, link} {
		if _, _, err := Claim(spelling); !errors.Is(err, ErrInUse) {
			t.Errorf("%s: got %v", spelling, err)
		}
	}
	store.Release()
	if again, _ := claim(t, link); again.Path() != path {
		t.Errorf("saving would replace the link %s", again.Path())
	}
}

func TestAnEditFromOutsideIsNotOverwritten(t *testing.T) {
	path := plant(t)
	store, p := claim(t, path)
	write(t, path, "edited")
	if err := store.Save(p); err == nil || read(t, path) != "edited" {
		t.Fatalf("got %v", err)
	}
}
