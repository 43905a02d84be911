// Package weights holds the trained network's file, and lets a measurement put
// another in its place.
package weights

import (
	"context"
	_ "embed" // for the file
)

// File is a network as scripts/train exports it.
type File struct{ Data []byte }

//go:embed shipped.bin
var data []byte

var shipped = &File{data}

type key struct{}

// With returns a context under which every method runs that network.
func With(ctx context.Context, file *File) context.Context {
	return context.WithValue(ctx, key{}, file)
}

// From returns the network to run, which is the shipped one unless With chose another.
func From(ctx context.Context) *File {
	if file, chosen := ctx.Value(key{}).(*File); chosen {
		return file
	}
	return shipped
}
