package batch

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"inklift/app/recipe"
	"inklift/internal/atomicfile"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
)

// output is a file of pages that is being written, with the text files beside it.
type output struct {
	path  string
	pages *codec.Writer
	texts []*textFile

	// Of the pages so far.
	lines   [][]byte // their records
	sources []origin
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
		page.record.TextFiles[text.format] = text.file.SHA256()
	}
	if page.Record, err = json.Marshal(page.record); err != nil {
		return fmt.Errorf("cannot write %s: %w", o.path, err)
	}
	o.lines, o.sources = append(o.lines, page.Record), append(o.sources, page.record.Source)
	return o.pages.Add(page.Sheet)
}

// abort discards whatever has not been committed.
func (o *output) abort() {
	o.pages.Abort()
	for _, text := range o.texts {
		text.file.Abort()
	}
}

// commit removes the earlier text files, and gives the output its name and then what lies beside
// it. So a kill never leaves words beside a page that they do not belong to, and the next run
// supplies what is missing. Any note goes to entry.
func (r *run) commit(ctx context.Context, o *output, entry *Entry, anew pageSet) error {
	entry.Notes = append(slices.Clip(entry.Notes), o.pages.Notes()...)
	pages, err := o.pages.Finish()
	if err != nil {
		return err
	}
	files := []*atomicfile.File{pages}
	for _, text := range o.texts {
		if _, err := io.WriteString(text.file, text.format.Ending()); err != nil {
			return err
		}
		files = append(files, text.file)
	}
	return r.change(ctx, o.path, o.lines, entry, anew, func() (change atomicfile.Swap, notes []string, _ error) {
		old := readExport(o.path, recipe.FileFormat)
		if err := r.mayReplace(ctx, old, anew); err != nil {
			return change, nil, err
		}
		change = atomicfile.Swap{Seen: []atomicfile.Snapshot{old.Snapshot}, Files: slices.Clone(files)}
		for _, format := range textlayer.Formats() {
			text := readText(old, format)
			refusal := r.mayReplace(ctx, text, anew)
			i := slices.IndexFunc(o.texts, func(fresh *textFile) bool { return fresh.format == format })
			switch {
			case i < 0 && (!text.intact() || refusal != nil):
				continue
			case i < 0:
				notes = append(notes, fmt.Sprintf("The %s file of its earlier export was removed, since it was not asked for again.", format.Extension()))
			case refusal != nil && (!r.guardian.allows(text.Path) || checksum(readSmall(text.Path)) != o.texts[i].file.SHA256()):
				return change, nil, refusal
			}
			change.Seen, change.Remove = append(change.Seen, text.Snapshot), append(change.Remove, text.Path)
		}
		return change, notes, nil
	})
}

// keep supplies the sidecar of an output that is up to date, and notes its files for the manifest.
func (r *run) keep(ctx context.Context, old existing, entry *Entry, anew pageSet) error {
	r.outputs.Store(old.Path, old.sha256)
	for _, format := range r.Text {
		if text := readText(old, format); text.intact() {
			r.outputs.Store(text.Path, text.sha256)
		}
	}
	return r.change(ctx, old.Path, linesOf(old.records), entry, anew, func() (atomicfile.Swap, []string, error) {
		return atomicfile.Swap{Seen: []atomicfile.Snapshot{old.Snapshot}}, nil, nil
	})
}

// change does what plan returns to an output, and in the same step makes its sidecar hold those
// records. One that is there already is kept true, whether asked for or not.
func (r *run) change(ctx context.Context, output string, lines [][]byte, entry *Entry, anew pageSet, plan func() (atomicfile.Swap, []string, error)) error {
	var sidecar *atomicfile.File // made at most once
	var done atomicfile.Swap
	var notes []string
	defer func() {
		if sidecar != nil {
			sidecar.Abort()
		}
	}()
	err := swap(func() (_ atomicfile.Swap, err error) {
		if done, notes, err = plan(); err != nil {
			return done, err
		}
		old := readSidecar(output)
		if !r.Sidecar && len(old.records) == 0 {
			return done, nil
		}
		text, err := sidecarOf(lines)
		if err != nil {
			return done, fmt.Errorf("cannot write %s: %w", old.Path, err)
		}
		if old.sha256 == checksum(text) { // and perhaps the very settings file of this run
			r.outputs.Store(old.Path, old.sha256)
			return done, nil
		}
		if err := r.mayReplace(ctx, old, anew); err != nil && !r.Sidecar {
			notes = append(notes, "The settings file beside it was left as it is, and does not describe this export.")
			return done, nil
		} else if err != nil {
			return done, err
		}
		if sidecar == nil {
			sidecar, err = atomicfile.Prepare(old.Path, text)
		}
		done.Seen, done.Files = append(done.Seen, old.Snapshot), append(done.Files, sidecar)
		return done, err
	})
	if err != nil {
		return err
	}
	for _, file := range done.Files {
		r.outputs.Store(file.Path(), file.SHA256())
	}
	for _, note := range notes {
		entry.note(note)
	}
	return nil
}
