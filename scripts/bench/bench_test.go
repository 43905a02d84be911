package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestPIsTheFastestSauvola(t *testing.T) {
	found, err := parsePeers("sauvola\topencv\t700.0\nsauvola\tleptonica\t540.5\nsauvola\tscikit-image\t900.0\notsu\topencv\t4.0\n")
	if want := (peer{"Leptonica", 540500 * time.Microsecond}); err != nil || found["sauvola"] != want {
		t.Errorf("got %v and %v, want %v", found["sauvola"], err, want)
	}
	if _, err := parsePeers("Traceback (most recent call last):\n"); err == nil {
		t.Error("a line without a time passed")
	}
}

func TestRowsAreJudgedAgainstTheirTargets(t *testing.T) {
	b := &bench{p: 500 * time.Millisecond}
	b.againstP("a", 10*time.Millisecond, 25)
	b.againstP("b", 21*time.Millisecond, 25)
	b.againstP("c", 1100*time.Millisecond, 0.5)
	want := []row{
		{"a", "10.0 ms", "P / 50", "P / 25", true},
		{"b", "21.0 ms", "P / 23.8", "P / 25", false},
		{"c", "1100 ms", "2.2 P", "2 P", false},
	}
	if !slices.Equal(b.rows, want) {
		t.Errorf("got %v, want %v", b.rows, want)
	}
}

func TestTheTableReplacesItselfInTheDocs(t *testing.T) {
	text, err := os.ReadFile("../../" + docsPage)
	page := string(text)
	for _, table := range []string{"| older |\n", "| newer |\n"} {
		if err == nil {
			page, err = withTable(page, table)
		}
	}
	if err != nil || strings.Contains(page, "| older |") || strings.Count(page, "| newer |") != 1 {
		t.Errorf("got %v and:\n%s", err, page)
	}
}
