// Package xvfb gives tests and benchmarks a virtual screen of 1366×768 with a
// window manager, on which to work the real window.
package xvfb

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Places in Inklift's window, on this screen and with the default method.
const (
	SliderLeft  = 1070
	SliderRight = 1300

	KSliderY          = 221
	WindowSliderY     = 310
	SigmaSliderY      = 449
	IterationsSliderY = 538
)

// patience only keeps a broken window manager from hanging its caller.
const patience = 2 * time.Minute

// Screen is a running X server.
type Screen struct {
	env      []string
	programs []*exec.Cmd

	frame         *os.File // the pixels, which the server keeps in X's window dump format
	start, stride int64
}

// Start returns a screen whose programs have the given home folder.
func Start(home string) (*Screen, error) {
	s := &Screen{env: []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + home, "LANG=C.UTF-8", "GSETTINGS_BACKEND=memory", "NO_AT_BRIDGE=1", "FYNE_SCALE=1",
	}}
	err := s.startServer(home)
	if err == nil {
		err = s.startManager()
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Screen) launch(command *exec.Cmd) error {
	err := command.Start()
	if err == nil {
		s.programs = append(s.programs, command)
	}
	return err
}

func (s *Screen) startServer(folder string) error {
	reader, writer, err := os.Pipe()
	if err != nil {
		return err
	}
	defer reader.Close()
	// -r keeps a key from repeating on a busy machine.
	server := s.Command("Xvfb", "-displayfd", "3", "-r", "-screen", "0", "1366x768x24", "-fbdir", folder, "-nolisten", "tcp", "-noreset")
	server.ExtraFiles = []*os.File{writer}
	if err := errors.Join(s.launch(server), writer.Close()); err != nil {
		return err
	}
	display, err := bufio.NewReader(reader).ReadString('\n')
	if err != nil {
		return fmt.Errorf("the X server did not start: %w", err)
	}
	s.env = append(s.env, "DISPLAY=:"+strings.TrimSpace(display))

	if s.frame, err = os.Open(filepath.Join(folder, "Xvfb_screen0")); err != nil {
		return err
	}
	const headerSize, bytesPerLine, colours, colourSize = 0, 12, 19, 12 // as in XWDFile.h
	var header [20]uint32
	err = binary.Read(s.frame, binary.BigEndian, &header)
	s.start, s.stride = int64(header[headerSize]+header[colours]*colourSize), int64(header[bytesPerLine])
	return err
}

func (s *Screen) startManager() error {
	if err := s.launch(s.Command("openbox")); err != nil {
		return err
	}
	for deadline := time.Now().Add(patience); ; time.Sleep(200 * time.Millisecond) {
		if err := s.Command("xdotool", "get_num_desktops").Run(); err == nil {
			return nil
		} else if time.Now().After(deadline) {
			return fmt.Errorf("the window manager did not start: %w", err)
		}
	}
}

// Setenv sets a variable for the programs that start from now on.
func (s *Screen) Setenv(name, value string) { s.env = append(s.env, name+"="+value) }

// Command returns a program that runs on the screen.
func (s *Screen) Command(name string, args ...string) *exec.Cmd {
	command := exec.Command(name, args...)
	command.Env = s.env
	return command
}

// AppendRows appends what a part of the screen shows now, in four bytes a pixel. It does not
// wait for the server.
func (s *Screen) AppendRows(pixels []byte, area image.Rectangle) ([]byte, error) {
	width := 4 * area.Dx()
	pixels = slices.Grow(pixels, width*area.Dy())
	for y := area.Min.Y; y < area.Max.Y; y++ {
		end := len(pixels)
		pixels = pixels[:end+width]
		if _, err := s.frame.ReadAt(pixels[end:], s.start+int64(y)*s.stride+4*int64(area.Min.X)); err != nil {
			return nil, err
		}
	}
	return pixels, nil
}

// Close ends the window manager and the server.
func (s *Screen) Close() {
	for i := len(s.programs) - 1; i >= 0; i-- {
		_ = s.programs[i].Process.Signal(os.Interrupt) // it may have ended already
		_ = s.programs[i].Wait()
	}
	_ = s.frame.Close() // it was only read, or never opened
}
