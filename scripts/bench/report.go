package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"time"

	"golang.org/x/sys/cpu"

	"inklift/internal/atomicfile"
	"inklift/scripts/internal/markdown"
)

const (
	docsPage   = "docs/speed.md"
	tableStart = "<!-- The table starts here; make bench BENCHFLAGS=-write replaces it. -->\n"
	tableEnd   = "<!-- The table ends here. -->\n"
)

// row is one measurement beside its target.
type row struct {
	work, measured, ratio, target string
	met                           bool
}

// againstP records work whose target is P / divisor.
func (b *bench) againstP(work string, took time.Duration, divisor float64) {
	ratio := float64(took) / float64(b.p)
	b.rows = append(b.rows, row{work, duration(took), timesP(ratio), timesP(1 / divisor), ratio*divisor <= 1})
}

// against records work that may come to limit times some other figure.
func (b *bench) against(work, measured string, ratio, limit float64) {
	b.rows = append(b.rows, row{work, measured, fmt.Sprintf("%.2f×", ratio), fmt.Sprintf("%g×", limit), ratio <= limit})
}

func timesP(ratio float64) string {
	switch {
	case ratio == 1:
		return "P"
	case ratio > 1:
		return fmt.Sprintf("%.3g P", ratio)
	}
	return fmt.Sprintf("P / %.3g", 1/ratio)
}

func duration(d time.Duration) string {
	if d < 100*time.Millisecond {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.0f ms", d.Seconds()*1000)
}

func megabytes(bytes float64) string { return fmt.Sprintf("%.0f MB", bytes/1e6) }

// describeMachine names the processor, and says how busy it is.
func describeMachine() string {
	field := func(file, pattern string) string {
		text, _ := os.ReadFile(file) // an unreadable file matches nothing
		if found := regexp.MustCompile(pattern).FindSubmatch(text); found != nil {
			return string(found[1])
		}
		return "unknown"
	}
	return fmt.Sprintf("Processor: %s with %s, %d threads, with a load of %s at the start. Built with %s for %s.",
		field("/proc/cpuinfo", `model name\s*: (.*)`), vectors(), runtime.GOMAXPROCS(0), field("/proc/loadavg", `^(\S+)`), runtime.Version(), runtime.GOARCH)
}

// vectors names the instructions that decide the network's speed.
func vectors() string {
	switch {
	case cpu.X86.HasAVX512VNNI:
		return "AVX-512 VNNI"
	case cpu.X86.HasAVX2:
		return "AVX2 but no AVX-512 VNNI"
	}
	return "no AVX2"
}

func (b *bench) report(machine string) string {
	var page markdown.Page
	page.Block("%s The page has %d×%d pixels. **P = %s** (%s).", machine, b.page.W, b.page.H, duration(b.p), b.peers["sauvola"].library)
	table := [][]string{{"Work", "Measured", "Ratio", "Target", "Result"}}
	for _, r := range b.rows {
		result := "**missed**"
		if r.met {
			result = "met"
		}
		table = append(table, []string{r.work, r.measured, r.ratio, r.target, result})
	}
	page.Table(table)
	return string(page.Bytes())
}

func publish(table string) error {
	text, err := os.ReadFile(docsPage)
	if err != nil {
		return err
	}
	page, err := withTable(string(text), table)
	if err != nil {
		return err
	}
	return atomicfile.Write(docsPage, []byte(page))
}

func withTable(page, table string) (string, error) {
	before, rest, _ := strings.Cut(page, tableStart)
	_, after, found := strings.Cut(rest, tableEnd)
	if !found {
		return "", fmt.Errorf("%s has no place for the table; put these lines there:\n%s%s", docsPage, tableStart, tableEnd)
	}
	return before + tableStart + "\n" + table + "\n" + tableEnd + after, nil
}
