package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// lengthen adds a byte to a file by reading and replacing it.
func lengthen(path string) error {
	seen := Look(path)
	data, _ := os.ReadFile(path) // there is none at first
	file, err := Create(path)
	if err != nil {
		return err
	}
	defer file.Abort()
	if _, err := file.Write(append(data, 'x')); err != nil {
		return err
	}
	return Swap{Seen: []Snapshot{seen}, Files: []*File{file}}.Commit()
}

func TestSwapsAtOnceLoseNoChangeAndLeaveNoLock(t *testing.T) {
	const writers, each = 6, 15
	folder := t.TempDir()
	path := filepath.Join(folder, "count")
	var running sync.WaitGroup
	for range writers {
		running.Go(func() {
			for done := 0; done < each; {
				if err := lengthen(path); err == nil {
					done++
				} else if !errors.Is(err, ErrChanged) {
					t.Error(err)
					return
				}
			}
		})
	}
	running.Wait()
	data, _ := os.ReadFile(path)
	if left, _ := os.ReadDir(folder); len(data) != writers*each || len(left) != 1 {
		t.Errorf("%d changes of %d are there, in %v", len(data), writers*each, left)
	}
}

func TestASwapRemovesNothingThatChangedOrIsWriteProtected(t *testing.T) {
	folder := t.TempDir()
	a, b := filepath.Join(folder, "a"), filepath.Join(folder, "b")
	stale := Look(b)
	if err := errors.Join(os.WriteFile(a, nil, 0o666), os.WriteFile(b, nil, 0o444)); err != nil {
		t.Fatal(err)
	}
	if err := (Swap{Seen: []Snapshot{Look(a), stale}, Remove: []string{a}}).Commit(); !errors.Is(err, ErrChanged) {
		t.Errorf("after a change: %v", err)
	}
	if err := (Swap{Seen: []Snapshot{Look(a)}, Remove: []string{a, b}}).Commit(); err == nil || !strings.Contains(err.Error(), "write-protected") {
		t.Errorf("with a protected file: %v", err)
	}
	if !Look(a).Occupied() || !Look(b).Occupied() {
		t.Error("a file is gone")
	}
}

func TestTheLockOfAKilledProcessIsCleared(t *testing.T) {
	lock := filepath.Join(t.TempDir(), lockName)
	if err := os.WriteFile(lock, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if ClearLock(filepath.Join(filepath.Dir(lock), "a")); Look(lock).Occupied() {
		t.Error("it is still there")
	}
}
