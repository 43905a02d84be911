// Inklift turns degraded scans into clean black-and-white pages. This is the
// desktop program; cmd/inklift-cli runs the same engine without a window.
package main

import (
	"os"

	"inklift/ui"
)

func main() { os.Exit(ui.Run(os.Args[1:])) }
