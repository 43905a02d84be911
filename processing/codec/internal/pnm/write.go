package pnm

import (
	"fmt"
	"io"

	"inklift/processing/codec/internal/pageio"
)

// Write writes a bitmap as PBM, grey as PGM and colour as PPM. The format has
// no field for the resolution or the names; the record goes into a comment, after
// any lines of comment that are given.
func Write(out io.Writer, page *pageio.Output, comments []byte) error {
	rows := pageio.RowsOf(page.Picture, 1)
	kind, greatest, comment := "P5", "255\n", ""
	if rows.Bits == 1 {
		kind, greatest = "P4", ""
	} else if rows.Model == pageio.RGB {
		kind = "P6"
	}
	if len(page.Record) > 0 {
		comment = "# " + pageio.RecordLabel + string(page.Record) + "\n"
	}
	if _, err := fmt.Fprintf(out, "%s\n%s%s%d %d\n%s", kind, comments, comment, rows.W, rows.H, greatest); err != nil {
		return err
	}
	return rows.Copy(out)
}
