package project

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"time"

	"inklift/internal/pathname"
)

// Stamp tells whether a master is still the file that it was.
type Stamp struct {
	Size     int64     `json:"size"`
	Modified time.Time `json:"modified"`
	SHA256   string    `json:"sha256,omitempty"` // added later, because reading thousands of masters takes long

	// Sample is a checksum of a few pieces of the file. It is there from the start, and
	// spares reading files that cannot be this one.
	Sample string `json:"sample,omitempty"`
}

// Condition is the state of a master's file.
type Condition int

// The conditions of a master.
const (
	Intact Condition = iota
	Missing
	Changed
)

func stampOf(path string) (Stamp, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}, err
	}
	return Stamp{Size: info.Size(), Modified: info.ModTime().UTC()}, nil
}

// sampled returns the stamp with the file's sample, or as it is if that fails.
func (s Stamp) sampled(path string) Stamp {
	const pieces, pieceSize = 4, 4096
	file, err := pathname.Open(path)
	if err != nil {
		return s
	}
	defer file.Close()
	sum, piece := sha256.New(), make([]byte, min(pieceSize, s.Size))
	for i := range int64(pieces) {
		if _, err := file.ReadAt(piece, (s.Size-int64(len(piece)))*i/(pieces-1)); err != nil {
			return s
		}
		sum.Write(piece)
	}
	s.Sample = hex.EncodeToString(sum.Sum(nil)[:8])
	return s
}

// windowsTick is the finest step of a file's date on Windows, which sees the dates
// of a Linux server's files cut to it.
const windowsTick = 100 * time.Nanosecond

func (s Stamp) looksLike(other Stamp) bool {
	return s.Size == other.Size && s.Modified.Truncate(windowsTick).Equal(other.Modified.Truncate(windowsTick))
}

// Check compares the file with the stamp, and returns the stamp to keep. A copy
// has a new date but the same content, so a new date alone makes it read the file.
func (s Stamp) Check(ctx context.Context, path string) (Stamp, Condition) {
	now, err := stampOf(path)
	switch {
	case err != nil:
		return s, Missing
	case now.looksLike(s):
		return s, Intact
	case now.Size == s.Size && s.SHA256 != "":
		if now = now.Hashed(ctx, path); now.SHA256 == s.SHA256 {
			now.Sample = s.Sample
			return now, Intact
		}
	}
	return s, Changed
}

// Excludes reports whether the file at path, which has that checksum, is for certain
// not the master that was stamped. A date alone proves nothing.
func (s Stamp) Excludes(path, checksum string) bool {
	if s.SHA256 != "" {
		return s.SHA256 != checksum
	}
	now, err := stampOf(path)
	return err == nil && s.Size > 0 && (now.Size != s.Size || s.Sample != "" && now.sampled(path).Sample != s.Sample)
}

// Hashed returns the stamp with the file's checksum, or as it is if that fails.
func (s Stamp) Hashed(ctx context.Context, path string) Stamp {
	file, err := pathname.Open(path)
	if err != nil {
		return s
	}
	defer file.Close()
	sum := sha256.New()
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(sum, file, 8<<20)
	}
	if errors.Is(err, io.EOF) {
		s.SHA256 = hex.EncodeToString(sum.Sum(nil))
	}
	return s
}
