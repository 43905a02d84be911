// Package pathname resolves and orders the names of files.
package pathname

import (
	"os"
	"path/filepath"
	"strings"
)

// Absolute is filepath.Abs, except that ".." after a link leads where the
// operating system would go, not back to the link's own folder.
func Absolute(path string) string {
	parts := strings.Split(filepath.ToSlash(path), "/")
	for i, part := range parts {
		if part == ".." {
			before := Real(strings.Join(append(parts[:i:i], "."), "/"))
			return Absolute(strings.Join(append([]string{filepath.Dir(before)}, parts[i+1:]...), "/"))
		}
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return filepath.Clean(path) // the working folder is gone, as opening the file will say
}

// maxLinks ends a chain of links that never reaches a file.
const maxLinks = 40

// Real returns the absolute path with every link followed. The file, and its
// folders, need not exist yet.
func Real(path string) string {
	links := maxLinks
	return follow(Absolute(path), &links)
}

func follow(path string, links *int) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	parent := filepath.Dir(path)
	if parent == path {
		return path
	}
	parent = follow(parent, links)
	path = filepath.Join(parent, filepath.Base(path))
	target, err := os.Readlink(path)
	if err != nil || *links == 0 {
		return path
	}
	*links--
	if !filepath.IsAbs(target) {
		target = filepath.Join(parent, target)
	}
	return follow(target, links)
}
