// Package method defines how a binarization method describes itself and how it
// is run. The window and the command line know methods only through this.
package method

import (
	"context"
	"image"

	"inklift/internal/cache"
	"inklift/internal/weights"
	"inklift/processing/note"
	"inklift/processing/pagemap"
	"inklift/processing/raster"
	"inklift/processing/reason"
	"inklift/processing/setting"
)

// Group says what a method is good for.
type Group string

// The groups of the method picker.
const (
	Recommended Group = "Recommended"
	Stained     Group = "Stains and uneven light"
	Faint       Group = "Faint or fine writing"
	Clean       Group = "Clean, even pages"
)

// Method is one way to tell ink from paper.
type Method struct {
	Name     string // its name on the command line and in files; never changes
	Title    string // its name in the window
	Summary  string // one plain sentence on when to choose it
	Citation string
	Group    Group

	Settings []*setting.Setting // the first says how faint a mark may be
	Stages   []Stage            // what lies between the page and the result, in order
	Trains   bool               // it learns from Input.Patch or Input.Training

	// Run works on any page of at least one pixel. It fails only when ctx ends,
	// and gives the same result on every processor and number of cores.
	Run func(ctx context.Context, in *Input) (*Result, error)
}

// Stage names one intermediate picture of a method.
type Stage struct {
	Name  string // in file names; never changes
	Title string
	Help  string // one plain sentence on what it shows
	Extra bool   // shown on request, not among the first panes
}

// Input is a page and the user's wishes. Only Gray is required.
type Input struct {
	Gray   *raster.Gray   // dark ink on light paper, after the filters
	Color  *raster.Image  // the same page in colour, or nil if only Gray counts
	Map    *pagemap.Map   // of the same page; if it is nil, a method that needs one makes it
	Values setting.Values // already checked
	Raw    bool           // leave out Inklift's additions, unless Values asks for one
	Draft  bool           // a shrunk or cropped copy for a preview, on which speed counts most

	Patch    image.Rectangle // where to train; empty leaves it to the method
	Training *Training       // learned on another page; used when Patch is empty

	Weights *weights.Set // nil stands for weights.Shipped

	// Shown says that Result.Views will be looked at. Otherwise a method may leave them out.
	Shown bool
	Cache *cache.Store // carries work over between runs, and changes no result
}

// Training is what a method learned from a patch, fit to carry to other pages.
type Training struct {
	Widths   []float64 `json:"widths"`   // share of the ink at distance 1, 2, … from paper
	Contrast float64   `json:"contrast"` // grey levels between paper and ink
}

// Result is what a method found.
type Result struct {
	Ink *raster.Bitmap

	// Views draws each stage, by name. A view is computed only when called for,
	// and may be called from any goroutine, also after later runs.
	Views map[string]func(ctx context.Context) (View, error)

	// Reasons says why marks were left out of Ink, and why some are in it, where the
	// method can tell. An entry without a setting stands for the method's first.
	Reasons reason.Record

	Estimates setting.Values // the value of each Auto setting when left alone
	Facts     []Fact         // measurements worth a place in the status bar
	Hint      note.Kind      // advice, when the input kept the method from doing its best

	Patch    image.Rectangle // where it trained
	Training *Training       // what it learned there
	Doubt    float64         // share of the ink that it is unsure of; 0 if it cannot tell

	// Likelihood is darker where Inklift's network is surer of ink. A level is
	// 127.5 less 16 times the logarithm of the odds. It is nil unless the network ran.
	Likelihood *raster.Gray
}

// Fact is one measurement of a page, such as its stroke width.
type Fact struct {
	Name  string
	Value float64
	Unit  string
}

// View is a stage to look at: a picture with optional marks, or a chart.
type View struct {
	Picture raster.Picture
	Detail  bool              // Picture shows a part of the page only, so it does not share the zoom
	Boxes   []image.Rectangle // outlined on Picture
	Points  []image.Point     // marked on Picture
	Chart   *Chart
}

// Chart is a histogram whose first bar stands for the value First.
type Chart struct {
	Bars  []float64
	First int
	Axis  string // what the values measure

	Marker  float64          // a line across the chart, if Setting is set
	Setting *setting.Setting // what dragging that line changes
}

// Show returns the view of a picture that is already computed.
func Show(picture raster.Picture) func(context.Context) (View, error) {
	return func(context.Context) (View, error) { return View{Picture: picture}, nil }
}
