package jsonfile

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

var want = Header{Format: "inklift-note", Version: 2}

type note struct {
	Header
	Text    string `json:"text"`
	Numbers []int  `json:"numbers"`
}

const sound = "{\n\"format\": \"inklift-note\",\n\"version\": 1,\n\"text\": \"Köln\"\n}\n"

func TestEditorsMayResaveAFile(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sound)
	for name, text := range map[string]string{"BOM": "\ufeff" + sound, "CRLF": strings.ReplaceAll(sound, "\n", "\r\n"), "UTF-16": utf16} {
		var got note
		if err := Decode([]byte(text), want, &got); err != nil || got.Text != "Köln" {
			t.Errorf("%s: got %q, %v", name, got.Text, err)
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		"":                                     "empty",
		sound[:40]:                             "damaged at line 3",
		strings.Replace(sound, "ö", "\xf6", 1): "not UTF-8",
		strings.Replace(sound, "1", "3", 1):    "newer Inklift",
		strings.Replace(sound, "note", "", 1):  "not an Inklift note file",
		strings.Replace(sound, `"Köln"`, "7", 1): `"text" holds the wrong kind`,
	} {
		if err := Decode([]byte(text), want, &note{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", text, err, cause)
		}
	}
	path := filepath.Join(t.TempDir(), "gone.json")
	if err := Read(path, want, &note{}); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) {
		t.Errorf("missing file: got %v", err)
	}
}

func TestNumbersShareALineAndTextIsLeftAlone(t *testing.T) {
	data, err := Encode(note{want, "[\n 1,\n 2 ]", []int{1, -2, 3}})
	var back note
	if err != nil || !strings.Contains(string(data), "[1, -2, 3]") || Decode(data, want, &back) != nil || back.Text != "[\n 1,\n 2 ]" {
		t.Fatalf("got %s, %v", data, err)
	}
}
