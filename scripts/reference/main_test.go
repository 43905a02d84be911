package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestPageIsCurrent(t *testing.T) {
	stored, err := os.ReadFile(filepath.Join("..", "..", path))
	if err != nil {
		t.Fatal(err)
	}
	// Git on Windows may check the page out with CRLF.
	if !bytes.Equal(bytes.ReplaceAll(stored, []byte("\r\n"), []byte("\n")), reference()) {
		t.Errorf("%s is stale: run `go run ./scripts/reference` and commit the result", path)
	}
}
