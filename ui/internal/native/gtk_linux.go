package native

/*
#cgo pkg-config: gtk+-3.0
#include <gtk/gtk.h>
#include <stdlib.h>

static char *choose_folder(const char *title, const char *start) {
	GtkWidget *window = gtk_file_chooser_dialog_new(title, NULL, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
		"_Cancel", GTK_RESPONSE_CANCEL, "_Choose", GTK_RESPONSE_ACCEPT, NULL);
	GtkFileChooser *chooser = GTK_FILE_CHOOSER(window);
	gtk_dialog_set_default_response(GTK_DIALOG(window), GTK_RESPONSE_ACCEPT);
	gtk_file_chooser_set_current_folder(chooser, start);
	char *path = gtk_dialog_run(GTK_DIALOG(window)) == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_filename(chooser) : NULL;
	gtk_widget_destroy(window);
	return path;
}
*/
import "C"

import (
	"os"
	"unsafe"

	"github.com/sqweek/dialog"
)

// HasDisplay reports whether a window can be opened. The dialog library has
// tried to connect by now, and Fyne needs X11 even under Wayland.
func HasDisplay() bool { return os.Getenv("DISPLAY") != "" && C.gdk_display_get_default() != nil }

// nextCall runs GTK's main loop until there is a call. Text copied in a dialog stays
// GTK's after that closes, and any program that pastes it waits for GTK to answer.
func nextCall(calls <-chan func()) func() {
	for {
		select {
		case call := <-calls:
			return call
		default:
			C.g_main_context_iteration(nil, C.TRUE)
		}
	}
}

// wakeDialogThread makes nextCall look for a call, now or when it next waits.
func wakeDialogThread() { C.g_main_context_wakeup(nil) }

// chooseFolder blocks until the user picks a folder, or cancels with dialog.ErrCancelled.
//
// The dialog library's own ignores the title and the start folder on Linux, and
// so opens on "Recent", where GTK accepts no typed path.
func chooseFolder(title, start string) (string, error) {
	cTitle, cStart := C.CString(title), C.CString(start)
	defer C.free(unsafe.Pointer(cTitle))
	defer C.free(unsafe.Pointer(cStart))
	path := C.choose_folder(cTitle, cStart)
	if path == nil {
		return "", dialog.ErrCancelled
	}
	defer C.g_free(C.gpointer(path))
	return C.GoString(path), nil
}
