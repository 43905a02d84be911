package batch

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"inklift/app/internal/tesseract"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/internal/pathname"
	"inklift/internal/version"
	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
)

// DefaultMemory is the budget when none is given: some twenty A4 pages at 300 dpi.
const DefaultMemory = 2 << 30

// The range of Options.DPI.
const lowestDPI, highestDPI = 50, 2400

// Options say where and how pages are written. Only Out is required.
type Options struct {
	Out    string       // a file, whose extension decides the format, or a folder
	Format codec.Format // of the files in a folder; TIFF if empty
	Name   string       // a pattern for their names, with PatternFields; if empty, they mirror the masters

	PerDocument bool // a TIFF or PDF for each document, in place of a file for each page

	Grey         bool    // the ink's own tones on white, instead of black and white
	Uncompressed bool    // TIFF only
	Sidecar      bool    // a settings file beside each output
	DPI          float64 // to resample every page to; 0 keeps the pixels
	Artist       string
	Description  codec.Metadata // its fields take the place of the pages' own
	Stages       string         // a folder for each page's stages

	JBIG2    bool               // PDF only: in place of Group 4, and as lossless
	Quality  int                // of grey and colour in JPEG, JPEG 2000 and PDF, from 1 to 100; 0 is 85, and lossless in JPEG 2000
	OCR      string             // Tesseract's languages, such as "deu+lat"; empty keeps the words that a PDF came with
	Text     []textlayer.Format // files with the words, beside each output
	Manifest bool               // a list of the outputs' SHA-256, as sha256sum writes it

	// SkipDoubts looks for no doubts on pages whose method does not run the network,
	// since that takes many times longer than the method itself.
	SkipDoubts bool

	// Project is the one that the pages are of, if any. It must not change during the run. A page
	// fails if its file is not the master that the project knows.
	Project *project.Project

	Overwrite bool      // redo every page, and replace anything in the way but an input
	Ask       bool      // look at every place first, and write nothing if there are Conflicts
	Agreed    Conflicts // files that the user lets go, as they were when they were found
	Protect   []string  // further files never to be replaced: the other masters, the project's file

	Jobs   int   // pages at once; 0 is one a core
	Memory int64 // bytes for the pages in hand; 0 is DefaultMemory
	Shard  Shard

	Progress func(Progress) // called from one goroutine at a time

	// InHand is told the estimated bytes of the pages in hand, each time one is started.
	InHand func(bytes int64)
}

// Shard is one of several disjoint parts of a run. The zero value is the whole.
type Shard struct{ Number, Of int } // Number counts from 1

// take deals pages out in turn, starting afresh at each file, so that a file
// that one machine cannot open does not shift the others between shards. Both
// pages of a spread go to the same shard.
func (s Shard) take(pages []Page) []Page {
	if s.Of <= 1 {
		return pages
	}
	var own []Page
	files := map[string]int{}
	for _, page := range pages {
		if _, seen := files[page.Path]; !seen {
			files[page.Path] = len(files)
		}
		if (files[page.Path]+page.Index)%s.Of == s.Number-1 {
			own = append(own, page)
		}
	}
	return own
}

// takeDocuments deals out whole documents.
func (s Shard) takeDocuments(pages []Page) []Page {
	return slices.DeleteFunc(slices.Clone(pages), func(page Page) bool { return s.Of > 1 && (page.document.number-1)%s.Of != s.Number-1 })
}

// plan is options that have been checked, with the defaults filled in.
type plan struct {
	Options
	oneFile bool
	writing codec.Options

	recognizer *tesseract.Recognizer // nil without OCR
}

func newPlan(o Options, pages int) (plan, error) {
	p := plan{Options: o}
	if o.Out == "" {
		return p, errors.New("there is nowhere to write; choose an output file or folder")
	}
	p.Out = pathname.Absolute(o.Out)
	if o.Stages != "" {
		p.Stages = pathname.Absolute(o.Stages)
	}
	p.Format = cmp.Or(o.Format, codec.TIFF)
	p.Jobs, p.Memory = cmp.Or(max(o.Jobs, 0), runtime.GOMAXPROCS(0)), cmp.Or(max(o.Memory, 0), DefaultMemory)

	extension := strings.ToLower(filepath.Ext(p.Out))
	format, writable := codec.FormatOf(p.Out)
	if p.oneFile = IsFile(o.Out); p.oneFile {
		p.Format = format
	}
	info, err := os.Stat(p.Out)
	switch {
	case p.oneFile && !writable:
		return p, fmt.Errorf("%s: Inklift does not write %s files; end the name in %s, or name a folder", o.Out, extension, codec.FormatExtensions)
	case !slices.Contains([]codec.Format{codec.TIFF, codec.PNG, codec.PBM, codec.PDF, codec.JPEG, codec.JP2}, p.Format):
		return p, fmt.Errorf("there is no format %q: choose one of %s", p.Format, codec.FormatNames)
	case !p.oneFile && err == nil && !info.IsDir():
		return p, fmt.Errorf("%s is a file, not a folder; name a folder, or a file that ends in %s", o.Out, codec.FormatExtensions)
	case p.oneFile && pages > 1 && !format.HoldsManyPages():
		return p, fmt.Errorf("%s can hold one page, and there are %d; choose a .tif or .pdf file, or a folder", o.Out, pages)
	case p.oneFile && pages > codec.MaxPages:
		return p, fmt.Errorf("%s can hold %d pages, and there are %d; choose a folder, or fewer pages", o.Out, codec.MaxPages, pages)
	case p.oneFile && o.Grey && extension == ".pbm":
		return p, fmt.Errorf("%s cannot hold grey; end the name in .pgm, .png, .tif or .pdf", o.Out)
	case o.DPI != 0 && !(o.DPI >= lowestDPI && o.DPI <= highestDPI):
		return p, fmt.Errorf("the output resolution cannot be %g: it must be from %d to %d dpi", o.DPI, lowestDPI, highestDPI)
	case o.Quality < 0 || o.Quality > codec.Lossless:
		return p, fmt.Errorf("the quality cannot be %d: it must be from 1 to %d", o.Quality, codec.Lossless)
	case o.Shard != (Shard{}) && (o.Shard.Number < 1 || o.Shard.Number > o.Shard.Of):
		return p, fmt.Errorf("there is no shard %d of %d: they count from 1", o.Shard.Number, o.Shard.Of)
	case p.oneFile && o.Shard.Of > 1:
		return p, fmt.Errorf("shards cannot share the one file %s; write to a folder, and join its pages afterwards", o.Out)
	case p.oneFile && o.PerDocument:
		return p, fmt.Errorf("%s is one file, and each document needs its own; name a folder, and the format tiff or pdf", o.Out)
	case o.PerDocument && !p.Format.HoldsManyPages():
		return p, fmt.Errorf("a %s file cannot hold a document's pages; choose the format tiff or pdf", strings.ToUpper(string(p.Format)))
	case p.oneFile && o.Name != "":
		return p, fmt.Errorf("%s is one file, and a pattern names the files in a folder; name a folder, or leave the pattern out", o.Out)
	}
	if o.Name != "" {
		if p.Name, err = checkPattern(o.Name, p.Format); err != nil {
			return p, err
		}
	}
	p.Uncompressed = o.Uncompressed && p.Format == codec.TIFF
	p.JBIG2 = o.JBIG2 && p.Format == codec.PDF && !o.Grey
	p.writing, err = writingOptions(p.Artist, p.Uncompressed)
	if !p.Format.HasQuality() {
		p.Quality = 0
	}
	if p.writing.JBIG2, p.writing.Quality = p.JBIG2, p.Quality; p.Format == codec.PDF {
		p.writing.Quality = cmp.Or(p.Quality, codec.UsualQuality)
	}
	return p, err
}

// IsFile reports whether an output path stands for one file rather than a folder.
func IsFile(out string) bool {
	if info, err := os.Stat(out); out == "" || os.IsPathSeparator(out[len(out)-1]) || err == nil && info.IsDir() {
		return false
	}
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(out), "."))
	return slices.Contains(codec.Extensions, extension) || slices.Contains([]string{"gif", "djvu", "jxl", "heic", "avif"}, extension)
}

// writingOptions takes the date from SOURCE_DATE_EPOCH, for exports that repeat byte for byte.
func writingOptions(artist string, uncompressed bool) (codec.Options, error) {
	const endOfYear9999 = 253402300799
	options := codec.Options{Software: version.Software, Artist: artist, Uncompressed: uncompressed}
	if epoch := os.Getenv("SOURCE_DATE_EPOCH"); epoch != "" {
		seconds, err := strconv.ParseInt(epoch, 10, 64)
		if err != nil || seconds < 0 || seconds > endOfYear9999 {
			return options, fmt.Errorf("SOURCE_DATE_EPOCH cannot be %q: set it to whole seconds since 1970, or unset it", epoch)
		}
		options.Time = time.Unix(seconds, 0).UTC()
	}
	return options, nil
}

func (p plan) outputOf(page Page) string {
	switch {
	case p.oneFile:
		return p.Out
	case p.PerDocument:
		return filepath.Join(p.Out, page.document.file+p.Format.Extension())
	case p.Grey && p.Format == codec.PBM:
		return filepath.Join(p.Out, page.outputName()+".pgm")
	}
	return filepath.Join(p.Out, page.outputName()+p.Format.Extension())
}

// need estimates the bytes that a page takes while it is worked on.
func (p plan) need(header codec.Header, r recipe.Recipe) int64 {
	perPixel := 11 + header.Planes
	if dpi := cmp.Or(r.Resolution, header.Resolution); p.DPI > 0 && dpi.Known() {
		perPixel += int(math.Ceil(p.DPI / dpi.X * p.DPI / dpi.Y * float64(1+header.Planes)))
	}
	if p.Stages != "" {
		perPixel *= 3
	}
	return int64(header.W) * int64(header.H) * int64(perPixel)
}
