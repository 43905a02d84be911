//go:build !linux

package atomicfile

import (
	"errors"
	"os"
)

// Only Linux has files that get their name last.

func openNameless(string) *os.File { return nil }

func link(*os.File, string) error { return errors.ErrUnsupported }
