package project

import (
	"image"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"inklift/app/recipe"
	"inklift/app/review"
	"inklift/internal/version"
	"inklift/processing/geometry"
)

func gutterAt(x float64) geometry.Gutter {
	return geometry.Gutter{Top: geometry.Point{X: x}, Bottom: geometry.Point{X: x + 4, Y: 400}}
}

func TestVersions2And3OpenWhole(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "p.inklift"), strings.Replace(read(t, "testdata/v3.inklift"), "Inklift 0.0.0", version.Software, 1))
	store, p := claim(t, path)
	d := p.Document
	right, left, notes := d.Recipe(0), d.Recipe(1), p.Notes[d.Pages[0].ID]
	for what, holds := range map[string]bool{
		"sides":   right.Side == geometry.Right && left.Side == geometry.Left && left.Gutter == gutterAt(300) && d.Facing(0) == 1 && d.Facing(2) == -1,
		"order":   right.Values.On(geometry.RightToLeft) && d.Pages[1].Name() == "spread.tif, left",
		"own":     len(left.Zones) == 1 && left.Zones[0].Is() == recipe.PictureZone && right.Zones == nil && d.Pages[0].Checked && !d.Pages[1].Checked,
		"notes":   notes.Digest == "1111" && notes.Earlier.Digest == "2222" && notes.Earlier.Checked && notes.MeasuredAs == "abcd",
		"earlier": *p.Notes[d.Pages[2].ID].Earlier.Ink == 0.07,
	} {
		if !holds {
			t.Errorf("wrong %s", what)
		}
	}
	if names := d.DocumentNames(); names[0] != "Letter 1" || names[2] != "scans" || p.Export.Name != "{document}_{n:4}" {
		t.Errorf("the documents are %q, and the choices %+v", names, p.Export)
	}
	if d.Description.Rights != "CC0" || d.Descriptions["Letter 1"].Identifier != "MS 12/1" {
		t.Errorf("the descriptions are %+v and %+v", d.Description, d.Descriptions)
	}
	// Version 2 has none of those.
	d = Document{Settings: d.Settings, Pages: d.Pages}
	d, p.Export.Name = d.WithPages(d.All(), func(_ int, page *Page) { page.DocumentName = "" }), ""
	old, err := Load(write(t, filepath.Join(filepath.Dir(path), "old.inklift"), read(t, "testdata/v2.inklift")))
	if err != nil || !reflect.DeepEqual(old.Document, d) || old.Export != p.Export || !reflect.DeepEqual(old.Stamps, p.Stamps) {
		t.Errorf("version 2 opens otherwise: %v", err)
	}
	if err := store.Save(p); err != nil {
		t.Fatal(err)
	}
	if again, err := Load(path); err != nil || !reflect.DeepEqual(again, p) {
		t.Fatalf("saving changed it (%v):\n%s", err, read(t, path))
	}
}

func TestSplittingKeepsTheWorkAndJoiningBringsItBack(t *testing.T) {
	_, p := claim(t, plant(t))
	whole := p.Document.Recipe(1)
	p.Document = p.Split(map[int]geometry.Gutter{p.Document.Pages[1].ID: gutterAt(150)}, false)
	d := p.Document
	if len(d.Pages) != 4 || d.Pages[2].Side != geometry.Right || d.Index(d.Pages[2].ID) != 2 || d.Index(d.Pages[3].ID) != 3 || d.Recipe(2).Differs(whole) != 0 ||
		d.Recipe(1).Fingerprint() == d.Recipe(2).Fingerprint() {
		t.Fatalf("got %+v and %+v", d.Pages[1], d.Pages[2])
	}
	if applied := d.ApplyToAll(d.Recipe(1), recipe.Everything); applied.Recipe(0).Side != geometry.Whole || applied.Recipe(2).Side != geometry.Right {
		t.Error("the side travels with the settings")
	}
	if moved := p.Split(map[int]geometry.Gutter{d.Pages[2].ID: gutterAt(160)}, false); len(moved.Pages) != 4 || moved.Pages[1].Gutter != gutterAt(160) {
		t.Error("the facing page's gutter stayed")
	}
	if turned := d.WithOrder([]int{1, 2}, true); turned.Pages[1].ID != d.Pages[2].ID || !turned.Pages[2].RightToLeft || d.Pages[1].RightToLeft {
		t.Error("the pages did not change places")
	}
	right := d.Recipe(2)
	right.Zones = append(right.Zones[:1:1], recipe.Zone{Area: image.Rect(200, 5, 210, 15)})
	whole.Zones = right.Zones
	if joined := d.Override(2, right).Join([]int{2, 1}); len(joined.Pages) != 3 || !joined.Recipe(1).Equal(whole) {
		t.Errorf("joined: %s", joined.Recipe(1).Text())
	}
}

func TestAPageThatNowComesOutDifferentlyIsTold(t *testing.T) {
	const first = "06539572ffccba8d" // the fingerprint that version 1 gave the first page
	v1 := strings.NewReplacer("0123456789abcdef", first, "fedcba9876543210", first).Replace(read(t, "testdata/v1.inklift"))
	path := write(t, filepath.Join(t.TempDir(), "p.inklift"), v1)
	store, p := claim(t, path)
	id, now := p.Document.Pages[0].ID, p.Document.Recipe(0).Fingerprint()
	expect := func(step string, i int, want Change) {
		t.Helper()
		if got := p.Change(i); got != want {
			t.Errorf("%s: got %+v, want %+v", step, got, want)
		}
	}
	upgrade := func() {
		t.Helper()
		if err := store.Save(p); err != nil {
			t.Fatal(err)
		}
		store.Release()
		store, p = claim(t, write(t, path, strings.Replace(read(t, path), version.Software, "Inklift 0.0.0", 1)))
	}
	if notes := p.Notes[id]; notes.ExportedAs != now || notes.MeasuredAs != "" {
		t.Errorf("it must stay exported, and be measured again: %+v", notes)
	}
	expect("not yet measured", 0, Change{Exported: true})
	expect("checked, never measured", 1, Change{Checked: true})
	expect("neither", 2, Change{})
	p.NoteMeasured(id, now, "a", &review.Measures{Ink: 0.07})
	expect("the same ink", 0, Change{})
	p.NoteMeasured(id, now, "b", &review.Measures{Ink: 0.08})
	expect("other ink", 0, Change{Exported: true, Certain: true})
	upgrade()
	p.NoteMeasured(id, now, "b", &review.Measures{Ink: 0.08})
	expect("a further release", 0, Change{Exported: true, Certain: true})

	p.NoteExported(id, now, "b")
	p.NoteChecked(p.Document.Pages[1].ID)
	expect("exported again", 0, Change{})
	expect("checked again", 1, Change{})
	upgrade()
	p.NoteMeasured(id, now, "b", &review.Measures{})
	expect("the same digest", 0, Change{})
	p.NoteMeasured(id, now, "c", &review.Measures{})
	expect("another digest", 0, Change{Exported: true, Certain: true})
}
