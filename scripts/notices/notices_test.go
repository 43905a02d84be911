package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheWindowsNoticesCoverWhatIsInsideModules(t *testing.T) {
	packages, err := list([]string{"inklift"})
	if err != nil {
		t.Fatal(err)
	}
	text, err := notices(packages)
	if err != nil {
		t.Fatal(err)
	}
	for what, want := range map[string]string{
		"Go": "The Go standard library", "Fyne": "fyne.io/fyne/v2 v", "GLFW's C sources": "--- glfw/LICENSE.md ---",
		"the text fonts": "SIL OPEN FONT LICENSE", "the emoji font, which has no licence file": "CC-BY 4.0",
		"the compiled PDFium": "The PDFium Authors", "the licence that its notice refers to": "github.com/tetratelabs/wazero v",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the notices leave out %s", what)
		}
	}
	if strings.Contains(text, "pgregory.net/rapid") {
		t.Error("the notices name a module that only tests use")
	}
}

func TestAModuleWithoutALicenceIsRefused(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "license.go"), []byte("package bare"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := notices([]linked{{Dir: dir, Module: &module{Path: "example.org/bare", Dir: dir}}})
	if err == nil || !strings.Contains(err.Error(), "example.org/bare") {
		t.Errorf("got %v, want an error that names the module", err)
	}
}
