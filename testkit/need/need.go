// Package need skips a test whose tool is not installed, except in CI, where that fails it.
package need

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of a program.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(tb, name)
	}
	return path
}

// Missing ends a test that lacks something which "make test" installs.
func Missing(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("CI") != "" {
		tb.Fatalf("%s is missing", what)
	}
	tb.Skipf("%s is missing; make test installs it", what)
}
