// Command bench measures Inklift against its speed and memory targets, in the
// same run as other libraries. "make bench" runs it from the top of the
// repository, on Linux, with INKLIFT_CORPUS set and both programs built.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"time"

	"inklift/processing/raster"
	"inklift/testkit/corpus"
)

// bench is one run.
type bench struct {
	corpus   string
	folder   string // for scratch files
	pagePath string
	page     *raster.Gray
	peers    peers
	p        time.Duration // the fastest Sauvola among the peers
	rows     []row
}

var sections = []struct {
	name    string
	measure func(*bench, context.Context) error
}{
	{"methods", (*bench).methods},
	{"filters", (*bench).filters},
	{"process", (*bench).process},
	{"printed", (*bench).printed},
	{"books", (*bench).books},
	{"sliders", (*bench).sliders},
	{"opening", (*bench).opening},
	{"map", (*bench).largeMap},
	{"redraw", (*bench).redraw},
	{"growth", (*bench).growth},
	{"endurance", (*bench).endurance},
}

func main() {
	log.SetFlags(0)
	write := flag.Bool("write", false, "put the table into "+docsPage)
	only := flag.String("only", "", "measure just the sections in this comma-separated `list`")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *only, *write)
	if stop(); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, only string, write bool) error {
	wanted, err := choose(only)
	if err != nil {
		return err
	}
	if write && only != "" {
		return errors.New("-write needs the whole table: leave out -only")
	}
	root := os.Getenv(corpus.Variable)
	if root == "" {
		return fmt.Errorf("set %s to the corpus folder, which holds the page and the peers' timer", corpus.Variable)
	}
	b := &bench{corpus: root}
	if b.folder, err = os.MkdirTemp("", "inklift-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.folder)

	machine := describeMachine()
	log.Print("Timing the peers")
	if err := b.prepare(ctx); err != nil {
		return err
	}
	for _, section := range sections {
		if wanted[section.name] {
			log.Print("Measuring ", section.name)
			if err := section.measure(b, ctx); err != nil {
				return fmt.Errorf("%s: %w", section.name, err)
			}
		}
	}
	table := b.report(machine)
	fmt.Printf("\n%s", table)
	if write {
		return publish(table)
	}
	return nil
}

// choose returns the sections that a list names, or all for an empty one.
func choose(list string) (map[string]bool, error) {
	wanted := map[string]bool{}
	var names []string
	for _, section := range sections {
		wanted[section.name], names = list == "", append(names, section.name)
	}
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		if _, known := wanted[name]; !known {
			return nil, fmt.Errorf("there is no section %q: choose among %s", name, strings.Join(names, ", "))
		}
		wanted[name] = true
	}
	return wanted, nil
}

// rounds is how often work is repeated, as in the peers' timer.
const rounds = 5

// best returns the shortest of some runs.
func best(runs int, work func() error) (time.Duration, error) {
	shortest := time.Duration(1<<63 - 1)
	for range runs {
		start := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		shortest = min(shortest, time.Since(start))
	}
	return shortest, nil
}
