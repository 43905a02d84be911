// Package tesseract recognises text by running the program Tesseract, which is
// optional and installed apart from Inklift.
package tesseract

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"inklift/processing/codec/textlayer"
	"inklift/processing/geometry"
	"inklift/processing/raster"
)

// ErrNotInstalled says what to install.
var ErrNotInstalled = errors.New("recognising text needs the program Tesseract, which is not installed; " +
	howToInstall + ", or export without text recognition")

// timeLimit stops a run that hangs. A dense page takes about a minute on a slow computer.
var timeLimit = 15 * time.Minute

// Languages returns the codes of the installed languages and scripts, in order.
func Languages(ctx context.Context) ([]string, error) {
	out, err := run(ctx, nil, "--list-langs")
	if err != nil {
		return nil, err
	}
	_, list, _ := strings.Cut(string(out), "\n") // after a heading
	// These two models find a page's orientation and its equations, and read no text.
	codes := slices.DeleteFunc(strings.Fields(list), func(code string) bool { return code == "osd" || code == "equ" })
	slices.Sort(codes)
	return codes, nil
}

// Recognizer reads pages in one language or several. It is safe for concurrent
// use, and each page takes one core.
type Recognizer struct{ languages string }

// New checks that Tesseract and every language in a list such as "deu+lat" is
// installed. Tesseract itself would carry on without one that is missing.
func New(ctx context.Context, languages string) (*Recognizer, error) {
	installed, err := Languages(ctx)
	if err != nil {
		return nil, err
	}
	codes := strings.Split(languages, "+")
	for i, code := range codes {
		code = strings.TrimSpace(code)
		found := slices.IndexFunc(installed, func(known string) bool { return strings.EqualFold(known, code) })
		if found < 0 {
			return nil, missingLanguage(code, installed)
		}
		codes[i] = installed[found]
	}
	return &Recognizer{strings.Join(codes, "+")}, nil
}

func missingLanguage(code string, installed []string) error {
	choice := "it has no language at all"
	if len(installed) > 0 {
		choice = "or choose from " + strings.Join(installed, ", ")
	}
	if len(code) < 3 {
		return fmt.Errorf("%q is not one of Tesseract's language codes, which are like fra or deu+lat; %s (%s)", code, howToAdd(""), choice)
	}
	return fmt.Errorf("the language %q is not installed for Tesseract; %s (%s)", code, howToAdd(code), choice)
}

// Languages returns the list as Tesseract spells it.
func (r *Recognizer) Languages() string { return r.languages }

// Recognize returns a page's words, in its pixels. The page is read after so many quarter turns
// clockwise, which should make it upright; the words come back on the page as it was given. The
// resolution may be unknown. If ctx ends, Tesseract is stopped and the error is that of ctx.
func (r *Recognizer) Recognize(ctx context.Context, page raster.Picture, resolution raster.Resolution, turns int) (textlayer.Layer, error) {
	grey := textlayer.GrayOf(page)
	turn := geometry.Transform{Size: grey.Bounds().Size(), Turns: turns}
	upright, err := turn.Apply(ctx, raster.NewImage(grey))
	if err != nil {
		return nil, err
	}
	if turns&1 != 0 {
		resolution.Y = resolution.X
	}
	var layer textlayer.Layer
	for _, part := range partsOf(upright.Planes[0], r.isVertical()) {
		words, err := r.read(ctx, upright.Planes[0], part, resolution)
		if err != nil {
			return nil, err
		}
		for i := range words {
			if len(layer) > 0 {
				words[i].Paragraph += layer[len(layer)-1].Paragraph
			}
		}
		layer = append(layer, words.Map(func(p textlayer.Point) textlayer.Point {
			p.X, p.Y = turn.ToMaster(p.X+float64(part.Min.X), p.Y+float64(part.Min.Y))
			return p
		}, turn.Size)...)
	}
	return layer.Within(turn.Size), nil
}

func run(ctx context.Context, input io.Reader, args ...string) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	command := newCommand(limited, args)
	// Its own threads only slow each other when pages are read side by side.
	command.Env = append(os.Environ(), "OMP_THREAD_LIMIT=1")
	command.Stdin, command.WaitDelay = input, time.Second
	out, err := command.Output()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err == nil:
		return out, nil
	case errors.Is(err, exec.ErrNotFound):
		return nil, ErrNotInstalled
	case limited.Err() != nil:
		return nil, fmt.Errorf("the program Tesseract had not finished after %.0f minutes, and was stopped; remove noise from the page, or crop it", timeLimit.Minutes())
	}
	cause := err.Error()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		lines := strings.Split(strings.TrimSpace(string(exit.Stderr)), "\n")
		cause = strings.Join(strings.Fields(strings.Join(append(lines[max(0, len(lines)-2):], cause), " ")), " ")
	}
	return nil, fmt.Errorf("the program Tesseract failed (%s); if it does so on every page, install it again", cause)
}
