package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// windowMeasurement is one of the figures that ui/internal/bench prints.
type windowMeasurement struct {
	Work            string
	Value, Baseline float64 // nanoseconds or bytes
}

func (b *bench) measureWindow(ctx context.Context, section string) ([]windowMeasurement, error) {
	cmd := exec.CommandContext(ctx, "go", "run", "./ui/internal/bench", section, b.pagePath)
	cmd.Stderr = os.Stderr
	printed, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmd, err)
	}
	var measured []windowMeasurement
	err = json.Unmarshal(printed, &measured)
	return measured, err
}

func (b *bench) sliders(ctx context.Context) error {
	measured, err := b.measureWindow(ctx, "sliders")
	for _, m := range measured {
		b.againstP(m.Work, time.Duration(m.Value), 5)
	}
	return err
}

func (b *bench) redraw(ctx context.Context) error {
	measured, err := b.measureWindow(ctx, "redraw")
	for _, m := range measured {
		b.against(m.Work, duration(time.Duration(m.Value))+" against "+duration(time.Duration(m.Baseline)), m.Value/m.Baseline, 1.5)
	}
	return err
}

func (b *bench) endurance(ctx context.Context) error {
	measured, err := b.measureWindow(ctx, "endurance")
	for _, m := range measured {
		b.against(m.Work, megabytes(m.Baseline)+" to "+megabytes(m.Value), m.Value/m.Baseline, 1.1)
	}
	return err
}
