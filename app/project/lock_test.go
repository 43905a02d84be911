//go:build unix

package project

import (
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestEveryUserCanTakeTheLock(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o077))
	for _, private := range []bool{false, true} {
		path := plant(t)
		if private { // as the first release left it
			write(t, lockPath(path), "")
		}
		claim(t, path)
		if info, err := os.Stat(lockPath(path)); err != nil || info.Mode().Perm() != 0o666 {
			t.Errorf("got %v, %v", info.Mode(), err)
		}
	}
}

func TestWithoutTheLockAProjectOpensButIsNotSaved(t *testing.T) {
	path := plant(t)
	before := read(t, path)
	if err := os.Mkdir(lockPath(path), 0o777); err != nil { // not even root can open it
		t.Fatal(err)
	}
	store, p := claim(t, path)
	if err := store.Save(p); err == nil || !strings.Contains(err.Error(), lockPath(path)) {
		t.Errorf("got %v", err)
	}
	if err := os.Remove(lockPath(path)); err != nil {
		t.Fatal(err)
	}
	other, _ := claim(t, path)
	if err := store.Save(p); !errors.Is(err, ErrInUse) || read(t, path) != before {
		t.Errorf("while another has it: got %v", err)
	}
	other.Release()
	if err := store.Save(p); err != nil {
		t.Error(err)
	}
}
