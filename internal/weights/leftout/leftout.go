// Package leftout holds the network that never saw the sets 2011, 2017 and
// monk-cuper, and so has honest scores on them. Only tests and scripts link it.
package leftout

import (
	"context"
	_ "embed" // for the file

	"inklift/internal/weights"
)

//go:embed left-out.bin
var data []byte

var file = &weights.File{Data: data}

// Use returns a context under which every method runs this network.
func Use(ctx context.Context) context.Context { return weights.With(ctx, file) }
