package native

import (
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// CheckOpenGL says what is missing if Fyne could not draw its window, in which
// case Fyne would wait for ever. Call it on the main thread, before Fyne starts.
func CheckOpenGL() error {
	if err := openHiddenWindow(); err != nil {
		return fmt.Errorf("the window needs OpenGL 2.1, which this display does not offer (%w).%s", err, remedy())
	}
	return nil
}

func remedy() string {
	switch runtime.GOOS {
	case "linux":
		return " Install the graphics driver, or Mesa (libgl1 and libgl1-mesa-dri on Debian and Ubuntu); a remote display needs GLX turned on. inklift-cli works without it"
	case "windows":
		return `

On your own computer, install the graphics driver from its maker.

Over Remote Desktop, ask your administrator to turn on the policy "Use hardware graphics adapters for all Remote Desktop Services sessions". In a virtual machine, turn on 3D graphics.

Without a graphics card, put the DLL files of Mesa 3D for Windows (64-bit) beside inklift.exe. The manual's page "Installing" says how.

inklift-cli works without OpenGL`
	}
	return " Update the system; a remote desktop or a virtual machine may need 3D graphics turned on. inklift-cli works without it"
}

func openHiddenWindow() (err error) {
	defer func() {
		if cause := recover(); cause != nil { // GLFW panics on the errors that it does not expect
			err = fmt.Errorf("%v", cause)
		}
	}()
	if err := glfw.Init(); err != nil {
		return err
	}
	defer glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	if strings.HasPrefix(runtime.GOARCH, "arm") && runtime.GOOS != "darwin" { // as Fyne chooses
		glfw.WindowHint(glfw.ClientAPI, glfw.OpenGLESAPI)
	} else {
		glfw.WindowHint(glfw.ContextVersionMinor, 1)
	}
	window, err := glfw.CreateWindow(1, 1, "", nil, nil)
	switch {
	case err != nil:
		return err
	case window == nil: // GLFW only logs a platform's error
		return errors.New("no window could be made")
	}
	window.Destroy()
	return nil
}
