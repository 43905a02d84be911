package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"inklift/app/batch"
	"inklift/internal/atomicfile"
	"inklift/internal/memory"
	"inklift/internal/pathname"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
)

const outputHelp = `An OUT that ends in .tif, .png, .pbm, .jpg, .jp2 or .pdf is one file; TIFF and PDF hold many
pages. Any other OUT is a folder that mirrors the input. A second run skips what
is up to date and redoes what has changed. It replaces only its own unchanged files,
whose every page it writes again. An input is never replaced.`

// outputFlags are shared by binarize and export.
type outputFlags struct {
	batch.Options
	resolution raster.Resolution
	report     string
	json       bool
	sameSize   bool

	textFormats []string // as typed; check turns them into Options.Text
}

func (f *outputFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.Out, "output", "o", "", "the file or folder to write, `OUT`")
	flags.Var(formatFlag(&f.Format), "format", "of the files in a folder: "+codec.FormatNames+" (default tiff)")
	flags.BoolVar(&f.PerDocument, "per-document", false, "write one TIFF or PDF for each document, such as a subfolder or a file of many pages")
	flags.StringVar(&f.Name, "name", "", "name the files in a folder by a `PATTERN` with "+batch.PatternFields+", such as {folder}_{n:4}")
	flags.Var(resolutionFlag(&f.resolution), "dpi", "the resolution to record, in place of the master's own")
	flags.Var(dpiFlag(&f.DPI), "output-dpi", "resample every page to this resolution")
	flags.BoolVar(&f.sameSize, "same-size", false, "widen every page's margins to the size of the largest; takes twice as long")
	flags.BoolVar(&f.Grey, "grey", false, "keep the ink's own tones, on white")
	flags.BoolVar(&f.Uncompressed, "uncompressed", false, "write TIFF without compression")
	flags.BoolVar(&f.JBIG2, "jbig2", false, "compress a PDF with lossless JBIG2, which is smaller than Group 4")
	flags.Var(qualityFlag(&f.Quality), "quality", "of grey and colour in JPEG, JPEG 2000 and PDF, up to 100, which the last two keep without loss (default 85; JPEG 2000 100)")
	flags.StringVar(&f.OCR, "ocr", "", "recognise the text with Tesseract, in a `LANG` such as fra or deu+lat")
	flags.StringSliceVar(&f.textFormats, "text", nil, "write the words beside each output, in these `FORMATS`: text, hocr, alto")
	flags.BoolVar(&f.Manifest, "manifest", false, "list the outputs' checksums in a file for 'sha256sum -c'")
	flags.StringVar(&f.Artist, "artist", "", "a `NAME` for the files' metadata")
	flags.StringVar(&f.Description.Title, "title", "", "a `TITLE` for the files' metadata")
	flags.StringVar(&f.Description.Subject, "subject", "", "what the pages are about, as `TEXT` for the metadata")
	flags.StringVar(&f.Description.Identifier, "identifier", "", "a shelfmark or other `ID` for the metadata")
	flags.StringVar(&f.Description.Rights, "rights", "", "a statement of rights, as `TEXT` for the metadata")
	flags.BoolVar(&f.Sidecar, "sidecar", false, "write the source and the settings in a JSON file beside each output")
	flags.StringVar(&f.Stages, "stages", "", "also save each stage of each page in the folder `DIR`")
	flags.BoolVar(&f.Overwrite, "overwrite", false, "redo every page, and replace any file in the way except an input")
	flags.Var(countFlag(&f.Jobs), "jobs", "pages to work on at once (default one a core)")
	flags.Var(bytesFlag(&f.Memory), "memory", fmt.Sprintf("the memory budget for the pages in hand (default %dG)", batch.DefaultMemory>>30))
	flags.Var(shardFlag(&f.Shard), "shard", "do only part K of N, counted from 1")
	flags.StringVar(&f.report, "report", "", "save the report as a .json or .csv `FILE`")
	flags.BoolVar(&f.json, "json", false, "print the report as JSON")
}

// check finds the mistakes that can be told without reading any input.
func (f *outputFlags) check() error {
	for _, name := range f.textFormats {
		name := strings.ToLower(strings.TrimSpace(name))
		i := slices.IndexFunc(textlayer.Formats(), func(f textlayer.Format) bool { return name == string(f) || "."+name == f.Extension() })
		if i < 0 {
			return fmt.Errorf("--text cannot be %q: choose among text, hocr and alto", name)
		}
		f.Text = append(f.Text, textlayer.Formats()[i])
	}
	format, writable := codec.FormatOf(f.Out)
	switch {
	case f.Out == "":
		return errors.New("say where to write, with -o and a file or folder")
	case f.Out == "-":
		return errors.New("pages cannot go to standard output: give -o a file or folder")
	case f.Format != "" && writable && format != f.Format && batch.IsFile(f.Out):
		return fmt.Errorf("--format %s does not agree with the name %s: change one of them", f.Format, f.Out)
	case f.report != "" && !f.reportIs(".json") && !f.reportIs(".csv"):
		return fmt.Errorf("--report %s: end the name in .json or .csv", f.report)
	}
	return f.Description.Check()
}

func (f *outputFlags) reportIs(extension string) bool {
	return strings.EqualFold(filepath.Ext(f.report), extension)
}

// inherit takes the options that an export's settings hold, unless a flag gives them.
func (f *outputFlags) inherit(cmd *cobra.Command, settings *batch.Settings) {
	given := cmd.Flags().Changed
	if !given("grey") {
		f.Grey = settings.Grey
	}
	if !given("uncompressed") {
		f.Uncompressed = settings.Uncompressed
	}
	if !given("output-dpi") {
		f.DPI = settings.DPI
	}
	if !given("artist") {
		f.Artist = settings.Artist
	}
	if !given("jbig2") {
		f.JBIG2 = settings.JBIG2
	}
	if !given("quality") {
		f.Quality = settings.Quality
	}
	if !given("ocr") && (f.format() == codec.PDF || len(f.Text) > 0) {
		f.OCR = settings.OCR
	}
}

func (f *outputFlags) format() codec.Format {
	if format, _ := codec.FormatOf(f.Out); batch.IsFile(f.Out) {
		return format
	}
	return f.Format
}

func (f *outputFlags) folders() []string {
	return slices.DeleteFunc([]string{f.Out, f.Stages}, func(folder string) bool { return folder == "" })
}

// run exports the pages and reports.
func (f *outputFlags) run(cmd *cobra.Command, pages []batch.Page) error {
	if f.resolution.Known() {
		for i := range pages {
			pages[i].Recipe.Resolution = f.resolution
		}
	}
	if err := f.checkReport(pages); err != nil {
		return failure{err}
	}
	stderr := cmd.ErrOrStderr()
	if f.JBIG2 && cmd.Flags().Changed("jbig2") && (f.format() != codec.PDF || f.Grey) {
		fmt.Fprintln(stderr, "--jbig2 has no effect, because it is only for black-and-white pages in a PDF.")
	}
	if cmd.Flags().Changed("quality") && !f.format().HasQuality() {
		fmt.Fprintln(stderr, "--quality has no effect, because it is only for JPEG, JPEG 2000 and PDF.")
	}
	if err := warnOfDuplicates(cmd, pages); err != nil {
		return err
	}
	progress := newProgressBar(stderr)
	told := map[string]bool{"": true}
	tell := func(problem string) {
		if !told[problem] {
			told[problem] = true
			progress.clear()
			fmt.Fprintln(stderr, "inklift-cli:", problem)
		}
	}
	f.Progress = func(p batch.Progress) {
		tell(p.Error) // at once, so that the log of a run that is killed has it
		progress.show(p.Done, p.Total, p.Left)
	}
	if f.sameSize {
		size, err := batch.CommonSize(cmd.Context(), pages, f.Options)
		if progress.clear(); err != nil {
			return err
		}
		fmt.Fprintf(stderr, "The common size is --set frame.width=%g --set frame.height=%g.\n", size.Width, size.Height)
		for i := range pages {
			pages[i].Recipe = size.Set(pages[i].Recipe)
		}
	}
	limit := memory.NewLimit(len(pages))
	defer limit.Lift()
	f.InHand = limit.Allow
	f.SkipDoubts = f.report == "" && !f.json
	report, err := batch.Run(cmd.Context(), pages, f.Options)
	progress.clear()
	if err != nil {
		return err
	}
	for _, entry := range report.Entries {
		tell(entry.Error)
	}
	return f.close(cmd, report)
}

// warnOfDuplicates comes before the work, while the user can still stop it.
func warnOfDuplicates(cmd *cobra.Command, pages []batch.Page) error {
	const named = 10
	duplicates, err := batch.Duplicates(cmd.Context(), pages)
	if err != nil || len(duplicates) == 0 {
		return err
	}
	cmd.PrintErrf("Warning: pages that repeat an earlier one are exported too (%d).\n", len(duplicates))
	for _, sentence := range duplicates[:min(named, len(duplicates))] {
		cmd.PrintErrln("  " + sentence)
	}
	return nil
}

// checkReport refuses the report's place before the run, not after hours of it.
func (f *outputFlags) checkReport(pages []batch.Page) error {
	if f.report == "" {
		return nil
	}
	f.report = pathname.Absolute(f.report)
	protect := slices.Clone(f.Protect)
	for _, page := range pages {
		protect = append(protect, page.Path)
	}
	return claim(f.report, protect, f.Overwrite, batch.CheckReport)
}

// claim makes sure that a small file of ours can be written at path, if check allows.
func claim(path string, protect []string, overwrite bool, check func(path string) error) error {
	err := batch.Guard(path, protect)
	if err == nil && !overwrite {
		err = check(path)
	}
	if err == nil {
		err = batch.MakeFolderOf(path)
	}
	if err != nil {
		return err
	}
	trial, err := atomicfile.Create(path)
	if err == nil {
		trial.Abort()
	}
	return err
}

func (f *outputFlags) close(cmd *cobra.Command, report *batch.Report) error {
	var saveErr error
	if f.report != "" {
		encode := report.JSON
		if f.reportIs(".csv") {
			encode = report.CSV
		}
		data, err := encode()
		if err == nil && !f.Overwrite { // again: the run may have taken hours
			err = batch.CheckReport(f.report)
		}
		if err == nil {
			err = atomicfile.Write(f.report, data)
		}
		if err != nil {
			saveErr = failure{err}
		}
	}
	printRemarks(cmd.ErrOrStderr(), report)
	var printErr error
	if f.json {
		data, err := report.JSON()
		printErr = emit(cmd, data, err)
	} else {
		printErr = emit(cmd, []byte(report.Summary()+"\n"), nil)
	}
	if err := cmp.Or(saveErr, printErr); err != nil || report.Err == nil && report.Count(batch.Failed)+report.Count(batch.Cancelled) == 0 {
		return err
	}
	return errReported
}

// printRemarks gives each decision and note one line, with the first pages that it concerns.
func printRemarks(out io.Writer, report *batch.Report) {
	const named = 3
	for _, line := range report.Remarks(named) {
		fmt.Fprintln(out, line)
	}
	if doubtful := len(slices.DeleteFunc(slices.Clone(report.Entries), func(e batch.Entry) bool { return len(e.Doubts) == 0 })); doubtful > 0 {
		fmt.Fprintf(out, "Pages that need a look: %d. The report (--report or --json) says which and why, under doubts.\n", doubtful)
	}
	if slices.ContainsFunc(report.Entries, func(e batch.Entry) bool { return e.Status == batch.Written && !e.Resolution.Known() }) {
		fmt.Fprintln(out, "Where the resolution is unknown, none was recorded. Set it with --dpi.")
	}
	if slices.ContainsFunc(report.Entries, func(e batch.Entry) bool { return e.Locked }) {
		fmt.Fprintln(out, passwordHint)
	}
}
