package batch

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"inklift/internal/atomicfile"
	"inklift/internal/pathname"
)

// manifest is a list of SHA-256 checksums in the form of GNU sha256sum.
type manifest map[string]string // by path below the manifest's folder, with slashes

// sha256sum escapes these characters in a name, and then starts the line with a backslash.
var (
	escapeName   = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)
	unescapeName = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r")
	manifestLine = regexp.MustCompile(`^(\\?)([0-9a-f]{64}) [ *](.+)\n$`)
)

// manifestPath gives each shard a file of its own, since they run at once.
func (p plan) manifestPath() string {
	switch {
	case p.oneFile:
		return p.Out + ".sha256"
	case p.Shard.Of > 1:
		return filepath.Join(p.Out, fmt.Sprintf("inklift-%d-of-%d.sha256", p.Shard.Number, p.Shard.Of))
	}
	return filepath.Join(p.Out, "inklift.sha256")
}

// readManifest returns an empty manifest, and a doubt, for anything but a list of checksums.
func readManifest(path string) (manifest, existing) {
	m, old := manifest{}, existing{Snapshot: atomicfile.Look(path), doubt: "it is no list of checksums"}
	text := readSmall(path)
	for line := range strings.Lines(string(text)) {
		parts := manifestLine.FindStringSubmatch(line)
		if parts == nil {
			return manifest{}, old
		}
		if parts[1] != "" {
			parts[3] = unescapeName.Replace(parts[3])
		}
		m[parts[3]] = parts[2]
	}
	if text != nil {
		old.doubt = ""
	}
	return m, old
}

func (m manifest) encode() (text []byte) {
	for _, name := range slices.SortedFunc(maps.Keys(m), pathname.Compare) {
		escaped := escapeName.Replace(name)
		if escaped != name {
			text = append(text, '\\')
		}
		text = fmt.Appendf(text, "%s  %s\n", m[name], escaped)
	}
	return text
}

// checkManifest refuses a file in the way of a manifest that was asked for.
func (r *run) checkManifest(ctx context.Context) error {
	if !r.Manifest {
		return nil
	}
	_, old := readManifest(r.manifestPath())
	return r.mayReplace(ctx, old, nil)
}

// updateManifest lists this run's files, and those of earlier runs that are still there. A
// manifest that is there already is kept true, whether asked for or not.
func (r *run) updateManifest(ctx context.Context) error {
	var notes []string
	abort := func() {}
	defer func() { abort() }()
	err := swap(func() (change atomicfile.Swap, _ error) {
		abort()
		before, old := readManifest(r.manifestPath())
		if !r.Manifest && (!old.intact() || !r.guardian.allows(old.Path)) {
			return change, nil
		}
		if err := r.mayReplace(ctx, old, nil); err != nil {
			return change, err
		}
		m := maps.Clone(before)
		if notes = r.revise(m); maps.Equal(before, m) {
			return change, nil
		}
		file, err := atomicfile.Prepare(old.Path, m.encode())
		if err == nil {
			abort = file.Abort
		}
		return atomicfile.Swap{Seen: []atomicfile.Snapshot{old.Snapshot}, Files: []*atomicfile.File{file}}, err
	})
	if err == nil {
		r.notes = append(r.notes, notes...)
	}
	return err
}

// revise takes a checksum only from bytes that the run wrote, or whose seal it checked. It
// compares every listed file with its checksum, and tells of those that differ.
func (r *run) revise(m manifest) (notes []string) {
	folder, name := filepath.Split(r.manifestPath())
	own := manifest{}
	r.outputs.Range(func(path, sum any) bool {
		own[filepath.ToSlash(below(folder, path.(string)))] = sum.(string)
		return true
	})
	for file, sum := range own {
		m[file] = cmp.Or(m[file], sum)
	}
	var gone int
	var differing []string
	for _, file := range slices.SortedFunc(maps.Keys(m), pathname.Compare) {
		path := filepath.Join(folder, filepath.FromSlash(file))
		if _, err := os.Stat(path); os.IsNotExist(err) {
			delete(m, file)
			gone++
			continue
		}
		// Not the run's context: what a cancelled run has written is listed too.
		if now := new(checksums).of(context.Background(), path); now != "" && now == own[file] {
			m[file] = now
		} else if now != m[file] {
			differing = append(differing, file)
		}
	}
	if gone > 0 {
		notes = append(notes, fmt.Sprintf("Files that are no longer there were taken off %s: %d.", name, gone))
	}
	if len(differing) > 0 {
		notes = append(notes, fmt.Sprintf("Files that do not match their checksums in %s, and so have been changed or damaged: %s. "+
			"Restore them, or delete them and export again. If you changed one yourself, delete its line.", name, FirstOf(differing, 10)))
	}
	if len(m) > 0 {
		notes = append(notes, fmt.Sprintf("The checksums are in %s.", name))
	}
	return notes
}

// filesOf returns an output and the files that this run keeps beside it.
func (r *run) filesOf(output string) []string {
	files := []string{output}
	for _, format := range r.Text {
		files = append(files, format.Beside(output))
	}
	if r.Sidecar {
		files = append(files, output+sidecarExtension)
	}
	return files
}
