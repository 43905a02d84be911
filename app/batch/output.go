package batch

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"inklift/internal/atomicfile"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
)

// output is a file of pages that is being written, with the text files beside it.
type output struct {
	path  string
	pages *codec.Writer
	texts []*textFile
	lines [][]byte // the pages' records
}

func (r *run) create(path string, m *master) (*output, error) {
	if err := MakeFolderOf(path); err != nil {
		return nil, err
	}
	options := r.writing
	if r.Format == codec.PNG && options.Time.IsZero() && m.info != nil {
		// PNG dates the original image, not the file, so its bytes can repeat.
		options.Time = m.info.ModTime().UTC()
	}
	pages, err := codec.Create(path, r.Format, options)
	if err != nil {
		return nil, err
	}
	o := &output{path: path, pages: pages}
	for _, format := range r.Text {
		text, err := createText(path, format)
		if err != nil {
			o.abort()
			return nil, err
		}
		o.texts = append(o.texts, text)
	}
	return o, nil
}

func (o *output) add(page rendered) (err error) {
	page.record.TextFiles = map[textlayer.Format]string{}
	for _, text := range o.texts {
		words := textlayer.Page{Layer: page.Text, Size: page.Picture.Bounds().Size(), FileName: filepath.Base(o.path)}
		if err := text.add(words); err != nil {
			return err
		}
		page.record.TextFiles[text.format] = text.sum()
	}
	if page.Record, err = json.Marshal(page.record); err != nil {
		return fmt.Errorf("cannot write %s: %w", o.path, err)
	}
	o.lines = append(o.lines, page.Record)
	return o.pages.Add(page.Sheet)
}

// abort discards whatever has not been committed.
func (o *output) abort() {
	o.pages.Abort()
	for _, text := range o.texts {
		text.file.Abort()
	}
}

// commit removes the earlier text files, finishes the output, and then what lies beside it.
// So a kill never leaves words beside a page that they do not belong to, and the next run
// supplies what is missing. Any note goes to entry.
func (r *run) commit(o *output, entry *Entry) error {
	sidecar, err := r.prepareSidecar(o.path, o.lines)
	if err != nil {
		return err
	}
	stale, err := r.earlierText(o.path, o.texts)
	if err != nil {
		return err
	}
	for _, path := range stale {
		if err := os.Remove(path); err != nil && !os.IsNotExist(err) {
			return fmt.Errorf("cannot replace the earlier text of %s: %w; check that no other program has it open", o.path, err)
		}
		if !slices.ContainsFunc(o.texts, func(text *textFile) bool { return text.path == path }) {
			entry.Notes = append(entry.Notes, fmt.Sprintf("The %s file of its earlier export was removed, since it was not asked for again.", filepath.Ext(path)))
		}
	}
	if err := o.pages.Commit(); err != nil {
		return err
	}
	for _, text := range o.texts {
		if err := text.commit(); err != nil {
			return err
		}
	}
	if sidecar == nil {
		return nil
	}
	return atomicfile.Write(o.path+sidecarExtension, sidecar)
}
