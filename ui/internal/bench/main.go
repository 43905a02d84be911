// Command bench times the window's previewer, drawing and session on one page,
// and prints the measurements as JSON. scripts/bench, which may not import these
// packages, runs it and holds the figures to their targets.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"log"
	"os"
	"os/signal"

	"inklift/processing/codec"
	"inklift/processing/raster"
)

// measurement is in nanoseconds or in bytes.
type measurement struct {
	Work     string
	Value    float64
	Baseline float64 // what Value is compared with, if that is measured here too
}

var sections = map[string]func(context.Context, *raster.Gray) ([]measurement, error){
	"sliders": sliders, "redraw": redraw, "endurance": endurance,
}

func main() {
	log.SetFlags(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:])
	if stop(); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, args []string) error {
	if len(args) != 2 || sections[args[0]] == nil {
		return errors.New("usage: bench sliders|redraw|endurance PAGE")
	}
	page, err := codec.Read(ctx, args[1], 0)
	if err != nil {
		return err
	}
	measured, err := sections[args[0]](ctx, page.Image.Luma())
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(measured)
}
