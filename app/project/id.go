package project

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"

	"inklift/internal/pathname"
)

const idBytes = 12

// NewID returns an ID that no other project has.
func NewID() string {
	id := make([]byte, idBytes)
	rand.Read(id)
	return hex.EncodeToString(id)
}

// idByPlace is the ID of a project whose file has none. The command line cannot store
// one, and must come to the same as the window, which does.
func idByPlace(file string, d Document) string {
	sum := sha256.Sum256([]byte(pathname.Real(file) + "\x00" + pathname.Real(d.Folder())))
	return hex.EncodeToString(sum[:idBytes])
}
