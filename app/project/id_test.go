package project

import (
	"path/filepath"
	"testing"
)

func TestAProjectKeepsItsIDAndSharesItWithNoOther(t *testing.T) {
	path := plant(t)
	unsaved, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	store, p := claim(t, path)
	_, other := claim(t, plant(t))
	if first, second := New(), New(); p.ID == "" || p.ID != unsaved.ID || p.ID == other.ID || first.ID == second.ID {
		t.Errorf("got %q, %q, %q, %q and %q", p.ID, unsaved.ID, other.ID, first.ID, second.ID)
	}
	if err := store.Save(p); err != nil {
		t.Fatal(err)
	}
	if _, moved := claim(t, write(t, filepath.Join(t.TempDir(), "q.inklift"), read(t, path))); moved.ID != p.ID {
		t.Errorf("moving it changed %q to %q", p.ID, moved.ID)
	}
}
