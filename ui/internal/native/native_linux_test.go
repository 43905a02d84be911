package native

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"inklift/testkit/need"
	"inklift/ui/internal/modal"
)

// patience only keeps a broken test from hanging; it measures nothing.
const patience = 2 * time.Minute

// onDisplay reports whether the test has a virtual display of its own. If not, it
// starts one and runs the test again there, since GTK connects when the program starts.
func onDisplay(t *testing.T, serverArgs ...string) bool {
	const marker = "INKLIFT_TEST_DISPLAY"
	if os.Getenv(marker) != "" {
		runtime.LockOSThread() // for GLFW
		return true
	}
	if testing.Short() {
		t.Skip("starts an X server")
	}
	need.Tool(t, "Xvfb")
	need.Tool(t, "xdotool")
	server := exec.CommandContext(t.Context(), "Xvfb", append([]string{"-displayfd", "1", "-nolisten", "tcp", "-noreset"}, serverArgs...)...)
	server.Cancel = func() error { return server.Process.Signal(syscall.SIGTERM) }
	output, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() }) // it reports the signal
	display, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	child := exec.CommandContext(ctx, os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = []string{
		marker + "=1", "DISPLAY=:" + strings.TrimSpace(display), "PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir(), "GSETTINGS_BACKEND=memory", "NO_AT_BRIDGE=1",
	}
	if said, err := child.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	return false
}

func TestMissingOpenGLIsNamed(t *testing.T) {
	if !onDisplay(t, "-extension", "GLX") {
		return
	}
	if err := CheckOpenGL(); err == nil || !strings.Contains(err.Error(), "OpenGL 2.1") || !strings.Contains(err.Error(), "GLX") {
		t.Errorf("got %v", err)
	}
	Alert("Unwatched", "Nobody dismisses this, and yet it returns.", 100*time.Millisecond)
}

func TestTextCopiedInAClosedFileDialogCanBePasted(t *testing.T) {
	if !onDisplay(t) {
		return
	}
	if err := CheckOpenGL(); err != nil {
		t.Fatal(err)
	}
	closed := make(chan error)
	go func() {
		_, err := Choose(modal.FileRequest{Question: modal.SaveWhere, Folder: t.TempDir(), Name: "17", Kind: "Scans", Extensions: []string{"tif"}})
		closed <- err
	}()
	press := func(key string) {
		keys := exec.CommandContext(t.Context(), "xdotool", "search", "--sync", "--onlyvisible", "--name", "Save File", "windowfocus", "--sync", "key", "--window", "0", key)
		if output, err := keys.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
	}
	for glfw.GetClipboardString() != "17" { // the proposed name is selected once the dialog is ready
		press("ctrl+c")
	}
	press("Escape")
	if err := <-closed; err != nil {
		t.Fatal(err)
	}
	if got := glfw.GetClipboardString(); got != "17" {
		t.Errorf("pasted %q", got)
	}
}
