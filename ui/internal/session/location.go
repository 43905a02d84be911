package session

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"inklift/app/project"
	"inklift/internal/atomicfile"
	"inklift/internal/pathname"
	"inklift/ui/internal/prefs"
)

const (
	// unnamedFolder holds the projects that the user has not given a place. Each one's
	// name begins with a checksum of the paths that were opened.
	// Nothing is ever written beside the masters unasked.
	unnamedFolder = "projects"

	// movedSuffix ends the name of a note that stands in for an unnamed project, and
	// holds the path of the file that has its work now.
	movedSuffix = ".moved"

	// mostNotes ends a chain of notes that never reaches a project.
	mostNotes = 20
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// home is the project file that has, or will have, the work on some scans.
type home struct {
	file  string
	moves project.Moves // of its masters
	blank bool          // it is unnamed, and holds no work

	// namesake was opened from the same paths, when other scans lay there. It may be empty.
	namesake string
}

// locate finds the home of the scans by where they lie.
func (o opening) locate(ctx context.Context, found scans, progress Progress) (home, error) {
	folder, err := prefs.Folder(unnamedFolder)
	if err != nil {
		return home{}, err
	}
	key, brought := keyOf(found.paths), projectAmong(found.paths)
	candidates := listedProjects(folder, key)
	if brought != "" {
		candidates = append(candidates, brought)
	}
	blank := home{file: unusedFile(folder, key), blank: true}
	for _, file := range candidates {
		p := o.snapshot
		if !o.isOpen(file) {
			if p, err = project.Load(file); err != nil {
				return home{}, unopenable(found, err)
			}
		}
		lost := p.Lost(ctx)
		moves, err := p.Recognise(ctx, lost, found.files(), recognising(progress))
		if err != nil {
			return home{}, err
		}
		used := p.Document.Paths()
		namesakes := slices.DeleteFunc(found.files(), func(path string) bool { return !used[path] })
		intact := slices.ContainsFunc(namesakes, func(path string) bool { return len(used) == 1 || !slices.Contains(lost, path) })
		switch belongs := intact || file == brought || p.CountRenamed(moves) > 0; {
		case belongs && (p.HasWork() || !isUnnamed(file)):
			return home{file: file, moves: moves}, nil
		case belongs: // it must not hide a project that a colleague has put in the folder since
			blank.file, blank.moves = file, moves
		case 2*len(namesakes) > len(used) && p.HasWork():
			blank.namesake = file
		}
	}
	return blank, nil
}

func keyOf(paths []string) string {
	var absolute []string
	for _, path := range paths {
		absolute = append(absolute, pathname.Absolute(path))
	}
	slices.SortFunc(absolute, pathname.Compare)
	sum := sha256.Sum256([]byte(strings.Join(absolute, "\x00")))
	return fmt.Sprintf("%x", sum[:10])
}

// projectAmong returns the project that a folder brings along when it is moved or
// handed on, if it holds just one.
func projectAmong(paths []string) string {
	entries, _ := os.ReadDir(paths[0]) // a file has none
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !isProject(e.Name()) || strings.HasPrefix(e.Name(), ".") })
	if len(paths) != 1 || len(entries) != 1 {
		return ""
	}
	return filepath.Join(pathname.Absolute(paths[0]), entries[0].Name())
}

// listedProjects returns the unnamed projects whose names begin with prefix, and
// then the files that such notes lead to.
func listedProjects(folder, prefix string) []string {
	entries, _ := os.ReadDir(folder) // saving will say what is wrong with it
	var unnamed, forwarded []string
	for _, entry := range entries {
		file, isNote := strings.CutSuffix(filepath.Join(folder, entry.Name()), movedSuffix)
		switch {
		case !strings.HasPrefix(entry.Name(), prefix) || !isProject(file):
		case !isNote:
			unnamed = append(unnamed, file)
		default:
			if file = followNotes(file); file != "" {
				forwarded = append(forwarded, file)
			}
		}
	}
	return append(unnamed, forwarded...)
}

func followNotes(file string) string {
	for range mostNotes {
		next, err := os.ReadFile(file + movedSuffix)
		if err != nil {
			break
		}
		if file = string(next); exists(file) {
			return file
		}
	}
	return ""
}

func unusedFile(folder, key string) string {
	file := filepath.Join(folder, key+project.Extension)
	for n := 2; exists(file) || exists(file+movedSuffix); n++ {
		file = filepath.Join(folder, fmt.Sprintf("%s-%d%s", key, n, project.Extension))
	}
	return file
}

func isUnnamed(path string) bool {
	folder, err := prefs.Folder(unnamedFolder)
	return err == nil && filepath.Dir(path) == folder
}

// forward makes the scans that led to one project file lead to another. An unnamed
// file is replaced by a note. If a note cannot be written, no work is lost: it is
// still recognised by its scans.
func forward(from *project.Store, to string) {
	folder, err := prefs.Folder(unnamedFolder)
	if err != nil {
		return
	}
	if isUnnamed(from.Path()) {
		if atomicfile.Write(from.Path()+movedSuffix, []byte(to)) == nil {
			_, _ = os.Remove(from.Path()), from.RemoveStates()
		}
		return
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if note := filepath.Join(folder, entry.Name()); strings.HasSuffix(note, movedSuffix) {
			if target, _ := os.ReadFile(note); string(target) == from.Path() {
				_ = atomicfile.Write(note, []byte(to))
			}
		}
	}
}
