package dialogs

import (
	"fyne.io/fyne/v2"

	"inklift/internal/version"
	"inklift/ui/internal/modal"
)

// About says what the program is.
func About(host *modal.Host, icon fyne.Resource) {
	host.Tell(version.Software, icon,
		"Inklift turns degraded scans into clean black-and-white pages.\n\n"+
			"It is free software under the MIT licence. The notices of the libraries that it uses are installed with it, in THIRD_PARTY_NOTICES.txt.")
}
