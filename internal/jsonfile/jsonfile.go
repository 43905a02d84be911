// Package jsonfile reads and writes Inklift's versioned JSON files. It is the
// one place that copes with what text editors do to them.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"inklift/internal/atomicfile"
)

// MaxBytes stops a scan that was given by mistake from being read whole.
const MaxBytes = 256 << 20

// Header opens every file, and is embedded in the type that describes it.
type Header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// Read fills into from a file of the wanted format, at its version or an
// earlier one. A missing file gives an error that matches fs.ErrNotExist.
func Read(path string, want Header, into any) error {
	file, err := os.Open(path)
	var data []byte
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, MaxBytes))
	}
	var failed *fs.PathError
	if errors.As(err, &failed) {
		return fmt.Errorf("%s cannot be read: %w; check its name and your permissions", path, failed.Err)
	}
	if err == nil {
		err = Decode(data, want, into)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// Decode is Read for text that is already in memory.
func Decode(data []byte, want Header, into any) error {
	kind := strings.TrimPrefix(want.Format, "inklift-")
	data, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil || !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return fmt.Errorf("it is not UTF-8 text; choose an Inklift %s file, or save this one again as UTF-8", kind)
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return errors.New("it is empty; restore it from a backup")
	}
	var got Header
	if err := json.Unmarshal(data, &got); err != nil {
		return explain(data, err)
	}
	switch {
	case got.Format != want.Format || got.Version < 1:
		return fmt.Errorf(`it is not an Inklift %s file, which begins with "format": %q, "version": %d`, kind, want.Format, want.Version)
	case got.Version > want.Version:
		return fmt.Errorf("a newer Inklift wrote it (format version %d; this one reads up to %d); update Inklift to open it", got.Version, want.Version)
	}
	return explain(data, json.Unmarshal(data, into))
}

func explain(data []byte, err error) error {
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
		return fmt.Errorf("it is damaged at line %d (%w); mend that line or restore the file from a backup", line, err)
	case errors.As(err, &mistyped):
		return fmt.Errorf("it is damaged: %q holds the wrong kind of value (%s); mend it or restore the file from a backup", mistyped.Field, mistyped.Value)
	}
	return err
}

// numberList matches an indented array of numbers. It cannot match inside a
// string, which never holds a bare line break.
var numberList = regexp.MustCompile(`\[\n[-+.,eE0-9\s]+\]`)

// Encode returns value as text for people to read, with lists of numbers on one line.
func Encode(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	return numberList.ReplaceAllFunc(text.Bytes(), func(list []byte) []byte {
		return fmt.Appendf(nil, "[%s]", bytes.Join(bytes.Fields(list[1:len(list)-1]), []byte(" ")))
	}), nil
}

// Write stores value atomically.
func Write(path string, value any) error {
	data, err := Encode(value)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return atomicfile.Write(path, data)
}
