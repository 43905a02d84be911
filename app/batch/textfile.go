package batch

import (
	"bytes"
	"slices"

	"inklift/internal/atomicfile"
	"inklift/internal/version"
	"inklift/processing/codec/textlayer"
)

// A text file has no room for a record, and may be somebody's transcription or a
// corrected copy of ours. So it counts as ours only while it has the checksum
// that the last record of the output beside it gives.

// textFile is a text file that is being written.
type textFile struct {
	format  textlayer.Format
	encoder *textlayer.Encoder
	file    *atomicfile.File
}

func createText(output string, format textlayer.Format) (t *textFile, err error) {
	t = &textFile{format: format}
	if t.encoder, err = format.NewEncoder(version.Software); err == nil {
		t.file, err = atomicfile.Create(format.Beside(output))
	}
	return t, err
}

func (t *textFile) add(page textlayer.Page) error {
	_, err := t.file.Write(t.encoder.Next(page))
	return err
}

// readText looks at the place of an export's text file. That holds no pages but the export's.
func readText(export existing, format textlayer.Format) existing {
	text := existing{Snapshot: atomicfile.Look(format.Beside(export.Path)), doubt: notOurs}
	if want := export.textSum(format); want != "" && text.Occupied() {
		data := readSmall(text.Path)
		if pages, ends := bytes.CutSuffix(data, []byte(format.Ending())); data != nil && ends && checksum(pages) == want {
			text.doubt, text.sha256 = "", checksum(data)
		} else {
			text.doubt = altered
		}
	}
	return text
}

// textSum is empty unless the export was written with a text file in that format.
func (e existing) textSum(format textlayer.Format) string {
	if len(e.records) == 0 {
		return ""
	}
	return e.records[len(e.records)-1].TextFiles[format]
}

// hasText reports whether an earlier export has its words, and every text file
// that is asked for. One that has been corrected since will do.
func (r *run) hasText(old existing) bool {
	return !slices.ContainsFunc(old.records, func(page record) bool { return page.TextFailed }) &&
		!slices.ContainsFunc(r.Text, func(format textlayer.Format) bool {
			return old.textSum(format) == "" || !occupied(format.Beside(old.Path))
		})
}
