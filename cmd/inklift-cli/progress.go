package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// logInterval is how often progress is written where it cannot be redrawn.
const logInterval = 30 * time.Second

// progressBar shows progress: a bar on a terminal, and now and then a line in a log.
type progressBar struct {
	out    io.Writer
	bar    *progressbar.ProgressBar
	logged time.Time
}

func newProgressBar(out io.Writer) *progressBar {
	g := &progressBar{out: out, logged: time.Now()}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		g.bar = progressbar.NewOptions(1, progressbar.OptionSetWriter(out), progressbar.OptionShowCount(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionSetWidth(30),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	return g
}

// show must not be called concurrently. A zero left means that it is not known.
func (g *progressBar) show(done, total int, left time.Duration) {
	var remaining string
	if left > 0 {
		remaining = fmt.Sprintf("about %s left", left.Truncate(time.Second)+time.Second)
	}
	switch {
	case total < 2:
	case g.bar != nil:
		if g.bar.GetMax() != total {
			g.bar.ChangeMax(total)
		}
		g.bar.Describe(remaining)
		_ = g.bar.Set(done) // a terminal that has gone must not stop the work
	case time.Since(g.logged) >= logInterval:
		g.logged = time.Now()
		fmt.Fprintf(g.out, "%d of %d done  %s\n", done, total, remaining)
	}
}

func (g *progressBar) clear() {
	if g.bar != nil {
		_ = g.bar.Clear() // as in show
	}
}
