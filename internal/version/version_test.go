package version

import (
	"os"
	"regexp"
	"testing"
)

func TestFyneAppNamesThisRelease(t *testing.T) {
	text, err := os.ReadFile("../../FyneApp.toml")
	if err != nil {
		t.Fatal(err)
	}
	found := regexp.MustCompile(`(?m)^\s*Version\s*=\s*"(.*)"`).FindSubmatch(text)
	if found == nil {
		t.Fatal("FyneApp.toml names no version")
	}
	if got := string(found[1]); got != Number {
		t.Errorf("FyneApp.toml has version %s, and the programs %s", got, Number)
	}
}
