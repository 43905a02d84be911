//go:build linux

package atomicfile

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func neverNameless(string) *os.File { return nil }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, path, content string, files int) {
	t.Helper()
	data, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if string(data) != content || len(entries) != files {
		t.Fatalf("got %q among %v, want %q among %d files", data, entries, content, files)
	}
}

func TestAFileAppearsWholeOrNotAtAll(t *testing.T) {
	for _, nameless := range []func(string) *os.File{openNameless, neverNameless} {
		path := filepath.Join(t.TempDir(), strings.Repeat("n", 255))
		check(t, Write(path, []byte("old")))
		check(t, os.Chmod(path, 0o640))
		start := func() *File {
			file, err := create(path, nameless)
			check(t, err)
			_, err = file.Write([]byte("new"))
			check(t, err)
			return file
		}
		start().Abort()
		expect(t, path, "old", 1)

		file := start()
		full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
		check(t, err)
		check(t, file.file.Close())
		file.file = full
		if _, err := file.Write([]byte("more")); !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), path+": the disk is full") || file.Commit() == nil {
			t.Fatalf("a full disk gave %v", err)
		}
		expect(t, path, "old", 1)

		file = start()
		sweep(folderOf(path)) // must spare a living writer
		check(t, file.Commit())
		file.Abort()
		expect(t, path, "new", 1)
		if info, _ := os.Stat(path); info.Mode().Perm() != 0o640 {
			t.Errorf("permissions became %v", info.Mode())
		}
	}
}

func TestLinksAreNotFollowed(t *testing.T) {
	master := filepath.Join(t.TempDir(), "master")
	check(t, Write(master, []byte("master")))
	check(t, os.Symlink(master, master+".soft"))
	check(t, os.Link(master, master+".hard"))
	check(t, Write(master+".soft", nil))
	check(t, Write(master+".hard", nil))
	expect(t, master, "master", 3)
}

func TestRefusalsNameTheCause(t *testing.T) {
	folder := t.TempDir()
	check(t, os.WriteFile(folder+"/locked", nil, 0o444))
	for path, cause := range map[string]string{
		folder: "a folder", folder + "/locked": "write-protected", folder + "/no/file": "does not exist", folder + "/" + strings.Repeat("n", 256): "too long",
	} {
		if err := Write(path, nil); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestAKillLeavesNothingForLong(t *testing.T) {
	const variable = "ATOMICFILE_VICTIM"
	if path := os.Getenv(variable); path != "" {
		for _, nameless := range []func(string) *os.File{openNameless, neverNameless} {
			_, err := create(path, nameless)
			check(t, err)
		}
		check(t, syscall.Kill(os.Getpid(), syscall.SIGKILL))
	}
	path := filepath.Join(t.TempDir(), "page")
	victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	victim.Env = append(os.Environ(), variable+"="+path)
	if victim.Run() == nil {
		t.Fatal("the writer was not killed")
	}
	left := 2
	if file := openNameless(folderOf(path)); file != nil {
		left = 1
		check(t, file.Close())
	}
	expect(t, path, "", left)
	file, err := create(path, neverNameless)
	check(t, err)
	check(t, file.Commit())
	expect(t, path, "", 1)
}

// A share such as SMB through gvfs refuses to open a file for both reading and writing.
func TestAFileIsOpenOnlyForWriting(t *testing.T) {
	for _, nameless := range []func(string) *os.File{openNameless, neverNameless} {
		file, err := create(filepath.Join(t.TempDir(), "page"), nameless)
		check(t, err)
		if _, err := file.file.Read(make([]byte, 1)); !errors.Is(err, syscall.EBADF) {
			t.Errorf("reading gave %v", err)
		}
		file.Abort()
	}
}

// The kernel's exFAT driver answers EINVAL, and the FUSE one ENOENT.
func TestANameThatTheDiskForbids(t *testing.T) {
	folder := t.TempDir()
	for _, answer := range []error{syscall.EINVAL, syscall.ENOENT} {
		for path, forbidden := range map[string]bool{folder + "/a: b?:.tif": true, folder + "/plain.tif": false, folder + "/gone/a:?.tif": false} {
			err := &os.PathError{Op: "open", Path: path, Err: answer}
			for _, said := range []error{explain(path, err), explainFolder(path+"/below", err)} {
				if strings.Contains(said.Error(), `allows no ":?" in a name`) != forbidden {
					t.Errorf("%v: %v", answer, said)
				}
			}
		}
	}
	file, err := create(folder+"/a: b?.tif", neverNameless)
	check(t, err)
	if !strings.Contains(file.temporary, ":?") {
		t.Errorf("%s would not be refused before the work", file.temporary)
	}
	check(t, file.Commit())
	expect(t, folder+"/a: b?.tif", "", 1)
}
