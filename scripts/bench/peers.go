package main

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"inklift/processing/codec"
)

// peers holds the fastest library at each operation.
type peers map[string]peer

type peer struct {
	library string
	took    time.Duration
}

var libraryNames = strings.NewReplacer("leptonica", "Leptonica", "opencv", "OpenCV")

// prepare makes the page and times the peers on it.
func (b *bench) prepare(ctx context.Context) error {
	b.pagePath = filepath.Join(b.folder, "page.pgm")
	if _, err := command(ctx, filepath.Join(b.corpus, "tools", "make-page"), b.pagePath); err != nil {
		return err
	}
	page, err := codec.Read(ctx, b.pagePath, 0)
	if err != nil {
		return err
	}
	b.page = page.Image.Luma()

	printed, err := command(ctx, filepath.Join(b.corpus, "tools", "time-peers"), b.pagePath)
	if err != nil {
		return err
	}
	if b.peers, err = parsePeers(printed); err != nil {
		return err
	}
	sauvola, err := b.peers.find("sauvola")
	b.p = sauvola.took
	return err
}

// parsePeers reads lines of operation, library and milliseconds, between tabs.
func parsePeers(printed string) (peers, error) {
	found := peers{}
	for line := range strings.Lines(printed) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		took, err := time.ParseDuration(fields[len(fields)-1] + "ms")
		if len(fields) != 3 || err != nil {
			return nil, fmt.Errorf("time-peers printed %q, which is not an operation, a library and a time", line)
		}
		if fastest, seen := found[fields[0]]; !seen || took < fastest.took {
			found[fields[0]] = peer{libraryNames.Replace(fields[1]), took}
		}
	}
	return found, nil
}

func (p peers) find(operation string) (peer, error) {
	found, ok := p[operation]
	if !ok {
		return found, fmt.Errorf("time-peers printed no time for %s", operation)
	}
	return found, nil
}

// command returns what a program prints, or an error with its complaint.
func command(ctx context.Context, program string, args ...string) (string, error) {
	var complaint strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, complaint.String())
	}
	return string(out), nil
}
