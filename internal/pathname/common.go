package pathname

import "path/filepath"

// CommonFolder returns the deepest path that is or holds both; the first may be empty.
func CommonFolder(folder, other string) string {
	if folder == "" {
		return other
	}
	for !within(folder, other) && folder != filepath.Dir(folder) {
		folder = filepath.Dir(folder)
	}
	return folder
}

func within(folder, path string) bool {
	rel, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(rel)
}
