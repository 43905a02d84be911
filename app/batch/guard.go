package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"inklift/internal/atomicfile"
	"inklift/internal/pathname"
)

// Guard refuses a path that is, by any spelling or link, one of protect.
func Guard(path string, protect []string) error { return newGuardian(protect).check(path) }

func occupied(path string) bool { return atomicfile.Look(path).Occupied() }

// MakeFolderOf creates the folders that path lies in.
func MakeFolderOf(path string) error { return atomicfile.MakeFolder(filepath.Dir(path)) }

// guardian is Guard for many paths: it looks at the protected files only once.
type guardian struct {
	once    sync.Once
	protect []string
	bySize  map[int64][]protected
	byPlace map[string]string // by real path; a master that is missing, or is saved again, keeps its place
}

type protected struct {
	path string
	info os.FileInfo
}

func newGuardian(protect []string) *guardian { return &guardian{protect: protect} }

func (g *guardian) index() {
	g.bySize, g.byPlace = map[int64][]protected{}, map[string]string{}
	seen := map[string]bool{"": true}
	for _, path := range g.protect {
		if seen[path] {
			continue
		}
		seen[path] = true
		if info, err := os.Stat(path); err == nil {
			g.bySize[info.Size()] = append(g.bySize[info.Size()], protected{path, info})
		}
		g.byPlace[pathname.Real(path)] = path
	}
}

func (g *guardian) allows(path string) bool { return g.check(path) == nil }

func (g *guardian) check(path string) error {
	g.once.Do(g.index)
	refuse := func(input string) error {
		if input == pathname.Absolute(path) {
			return fmt.Errorf("%s is an input, and an input is never replaced; choose another place for the output", path)
		}
		return fmt.Errorf("%s is the same file as the input %s, and an input is never replaced; choose another place for the output", path, input)
	}
	resolved := pathname.Real(path)
	if input, found := g.byPlace[resolved]; found {
		return refuse(input)
	}
	if info, err := os.Stat(resolved); err == nil {
		for _, input := range g.bySize[info.Size()] {
			if os.SameFile(info, input.info) {
				return refuse(input.path)
			}
		}
	}
	return nil
}
