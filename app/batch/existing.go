package batch

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"

	"inklift/internal/atomicfile"
	"inklift/internal/jsonfile"
	"inklift/internal/pathname"
	"inklift/processing/codec"
)

// existing is what lies where a run would write, with what can be proved about it.
type existing struct {
	atomicfile.Snapshot
	doubt       string // empty if Inklift wrote it and it is unchanged; else why that is not proved
	mayBeMaster bool

	sha256  string   // known only without a doubt
	records []record // of the pages that it holds or describes, doubt or not
}

// The doubts.
const (
	notOurs  = "Inklift did not write it, or it has been changed or damaged since"
	altered  = "it has been changed or damaged since Inklift wrote it"
	unsealed = "another program has saved it again, or it is from Inklift 1.1.0 or earlier, whose files cannot be checked for changes"
)

func (e existing) conflict(why string) Conflict {
	return Conflict{Path: e.Path, Why: why, MayBeMaster: e.mayBeMaster, seen: e.Snapshot}
}

func (e existing) intact() bool { return e.Occupied() && e.doubt == "" }

// readExport looks at the place of a file of pages, whose records should have that format.
func readExport(path, format string) existing {
	old := existing{Snapshot: atomicfile.Look(path)}
	if !old.Occupied() {
		return old
	}
	lines, err := codec.ReadRecords(path)
	if old.records = parseRecords(lines, format); len(old.records) == 0 && err == nil {
		old.doubt, old.mayBeMaster = notOurs, len(lines) == 0 && isImage(path)
		return old
	}
	var integrity codec.Integrity
	if err == nil {
		integrity, old.sha256, err = codec.Verify(path)
	}
	switch {
	case err != nil:
		old.doubt, old.mayBeMaster = "it cannot be read, so nothing is known of it", true
	case integrity == codec.Altered:
		old.doubt = altered
	case integrity == codec.Unsealed:
		old.doubt = unsealed
	}
	return old
}

func isImage(path string) bool {
	file, err := codec.Open(path)
	if err == nil {
		file.Close()
	}
	return err == nil || errors.Is(err, codec.ErrPassword)
}

// readSmall returns nothing for a file that cannot be one of our texts.
func readSmall(path string) []byte {
	if info, err := os.Stat(path); err != nil || !pathname.IsFile(info.Mode()) || info.Size() > jsonfile.MaxBytes {
		return nil // opening a pipe would wait for ever
	}
	data, _ := os.ReadFile(path) // what is not read proves nothing
	return data
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// The seal of a sidecar or a report is its last value: the SHA-256 of all that comes before.
const (
	jsonEnding = "\"\n}\n"
	csvEnding  = "\n"
)

func sealText(text []byte, ending string) []byte {
	return fmt.Appendf(text, "%s%s", checksum(text), ending)
}

// sealedJSON encodes an object, with a seal as its last key.
func sealedJSON(object any) ([]byte, error) {
	text, err := jsonfile.Encode(object)
	return sealText(append(bytes.TrimSuffix(text, []byte("\n}\n")), ",\n  \"seal\": \""...), jsonEnding), err
}

// doubtOf checks the seal of a text that has the marks of one of ours.
func doubtOf(text []byte, ending string) string {
	const digits = 2 * sha256.Size
	body, ends := bytes.CutSuffix(text, []byte(ending))
	at := len(body) - digits
	switch {
	case !ends || at < 0 || len(bytes.Trim(body[at:], "0123456789abcdef")) > 0:
		return unsealed
	case checksum(body[:at]) != string(body[at:]):
		return altered
	}
	return ""
}
