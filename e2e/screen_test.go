//go:build linux

package e2e

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"inklift/app/project"
	"inklift/testkit/need"
	"inklift/testkit/xvfb"
)

// patience only keeps a broken test from hanging; it measures nothing.
const patience = 2 * time.Minute

var programs string // the folder of the built programs

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("", "inklift-e2e"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(programs)
	m.Run()
}

var build = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-o", programs, "inklift", "inklift/cmd/inklift-cli").CombinedOutput()
})

// screen is a virtual display with a window manager, and a user's home.
type screen struct {
	*xvfb.Screen
	t        *testing.T
	home     string
	projects string // the folder of those that save themselves
	program  *exec.Cmd
	noise    string // the file of what the program prints
	window   string
}

func newScreen(t *testing.T) *screen {
	if testing.Short() {
		t.Skip("drives the real window")
	}
	for _, tool := range []string{"Xvfb", "openbox", "xdotool", "import", "setxkbmap"} {
		need.Tool(t, tool)
	}
	if output, err := build(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	home := t.TempDir()
	display, err := xvfb.Start(home)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(display.Close)
	return &screen{Screen: display, t: t, home: home, projects: filepath.Join(home, ".config", "inklift", "projects")}
}

func (s *screen) launch(command *exec.Cmd) {
	s.t.Helper()
	if err := command.Start(); err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() {
		_ = command.Process.Signal(os.Interrupt) // it may have ended already
		defer time.AfterFunc(patience, func() { _ = command.Process.Signal(syscall.SIGQUIT) }).Stop()
		_ = command.Wait()
		if noise, _ := os.ReadFile(s.noise); bytes.Contains(noise, []byte("SIGQUIT")) {
			s.t.Errorf("the program did not end when interrupted:\n%s", noise)
		}
	})
}

func (s *screen) run(name string, args ...string) string {
	s.t.Helper()
	output, err := s.Command(name, args...).CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s %v: %v\n%s", name, args, err, output)
	}
	return strings.TrimSpace(string(output))
}

func (s *screen) cli(args ...string) {
	s.t.Helper()
	s.run(filepath.Join(programs, "inklift-cli"), args...)
}

func (s *screen) until(what string, holds func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			shot := filepath.Join(os.TempDir(), s.t.Name()+".png")
			_ = s.Command("import", "-window", "root", shot).Run()
			noise, _ := os.ReadFile(s.noise)
			s.t.Fatalf("waited in vain for %s; see %s\n%s", what, shot, noise)
		}
	}
}

// find waits for a window whose title matches, and gives it the focus.
func (s *screen) find(title string) (id string) {
	s.t.Helper()
	s.until("the window "+title, func() bool {
		output, err := s.Command("xdotool", "search", "--onlyvisible", "--name", title).Output()
		id, _, _ = strings.Cut(string(output), "\n")
		return err == nil
	})
	s.run("xdotool", "windowactivate", "--sync", id)
	s.rest(id)
	return id
}

// rest waits until a window has stopped changing.
func (s *screen) rest(id string) {
	var last []byte
	still := 0
	s.until("the window to rest", func() bool {
		// The left part holds panes and the status, and no blinking cursor.
		now, _ := s.Command("import", "-window", id, "-crop", "30%x100%+0+0", "gray:-").Output()
		if still++; !bytes.Equal(now, last) {
			still = 0
		}
		last = now
		return still >= 3
	})
}

// start runs Inklift, and waits for the page with that name.
func (s *screen) start(name string, args ...string) {
	s.t.Helper()
	s.noise = filepath.Join(s.t.TempDir(), "noise")
	noise, err := os.Create(s.noise)
	if err != nil {
		s.t.Fatal(err)
	}
	defer noise.Close()
	s.program = s.Command(filepath.Join(programs, "inklift"), args...)
	s.program.Stdout, s.program.Stderr = noise, noise
	s.launch(s.program)
	s.window = s.find("^" + name + ".*Inklift$")
	if printed, _ := os.ReadFile(s.noise); len(printed) > 0 {
		s.t.Errorf("starting printed:\n%s", printed)
	}
}

func (s *screen) keys(keys ...string) {
	for _, key := range keys {
		s.run("xdotool", "key", key)
		s.rest(s.window)
	}
}

// drag holds the left button from one place in the window to another.
func (s *screen) drag(x0, y0, x1, y1 int) {
	move := func(x, y int) string { return fmt.Sprintf("mousemove --window %s %d %d sleep 0.2 ", s.window, x, y) }
	s.run("xdotool", strings.Fields(move(x0, y0)+"mousedown 1 sleep 0.2 "+move((x0+x1)/2, (y0+y1)/2)+move(x1, y1)+"mouseup 1")...)
	s.rest(s.window)
}

// answer types a path into the file dialog of that title.
func (s *screen) answer(title, path string) {
	dialog := s.find("^" + title)
	s.run("xdotool", "key", "ctrl+l", "sleep", "0.3", "key", "ctrl+a", "type", "--delay", "40", path)
	s.rest(dialog)
	s.run("xdotool", "key", "Return")
}

// saved waits until the project that saves itself meets a condition.
func (s *screen) saved(what string, holds func(project.Document) bool) (d project.Document) {
	s.t.Helper()
	s.until(what, func() bool {
		paths, _ := filepath.Glob(filepath.Join(s.projects, "*"+project.Extension))
		if len(paths) != 1 {
			return false
		}
		p, err := project.Load(paths[0])
		if err != nil {
			s.t.Fatal(err)
		}
		d = p.Document
		return holds(d)
	})
	return d
}

func (s *screen) await(path string) (data []byte) {
	s.t.Helper()
	s.until(path, func() bool {
		data, _ = os.ReadFile(path)
		return data != nil
	})
	return data
}
