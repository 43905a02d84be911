package preview

import (
	"context"
	"image"
	"image/color"
	"sync"
	"time"

	"inklift/app/chain"
	"inklift/app/project"
	"inklift/app/recipe"
	"inklift/internal/guard"
	"inklift/processing/codec"
	"inklift/ui/internal/view"
)

const (
	thumbnailSide  = 224
	thumbnailsKept = 1000 // about 35 MB

	// askingTime lets the window ask for all that it shows before one is chosen.
	askingTime = 10 * time.Millisecond
)

// ThumbnailKey names one result of a page.
type ThumbnailKey struct {
	Page        int // its ID, since both sides of a spread have one master
	Master      project.Master
	Fingerprint string // of its recipe
}

// ThumbnailRequest asks for a small picture of a page's result.
type ThumbnailRequest struct {
	ThumbnailKey
	Recipe recipe.Recipe
	Result *chain.Result // the exact one if it is at hand, or nil
}

// Thumbnails makes small pictures of results, and keeps those used last. Every
// page that is asked for gets a draft before any gets its exact picture.
//
// There is no queue, so pages that were scrolled past cost nothing: after each
// picture the window is told, and asks again for what it still shows. It is safe
// for concurrent use.
type Thumbnails struct {
	wake chan struct{}

	mutex  sync.Mutex
	next   *thumbnailJob
	cancel context.CancelFunc // of the job under way, or nil
	made   map[int]*thumbnail // by page ID
	clock  int                // counts uses
}

type thumbnail struct {
	key     ThumbnailKey
	picture image.Image // nil for a page that cannot be read
	draft   bool
	used    int
}

type thumbnailJob struct {
	ThumbnailRequest
	refines bool // there is a draft already
}

// StartThumbnails works until ctx ends, and calls ready from its own goroutine
// whenever it can take another request.
func StartThumbnails(ctx context.Context, ready func()) *Thumbnails {
	t := &Thumbnails{wake: make(chan struct{}, 1), made: map[int]*thumbnail{}}
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-t.wake:
			}
			time.Sleep(askingTime)
			t.makeNext(ctx)
			ready()
		}
	}()
	return t
}

// Ask has the picture made, unless it is made or another comes first.
func (t *Thumbnails) Ask(request ThumbnailRequest) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	made := t.made[request.Page]
	current := made != nil && made.key == request.ThumbnailKey
	if current && !made.draft || t.cancel != nil || t.next != nil && (current || !t.next.refines) {
		return
	}
	t.next = &thumbnailJob{request, current}
	select {
	case t.wake <- struct{}{}:
	default:
	}
}

// Get returns the page's latest picture or nil, and whether that is of the key's result.
func (t *Thumbnails) Get(key ThumbnailKey) (picture image.Image, current bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	made := t.made[key.Page]
	if made == nil {
		return nil, false
	}
	t.clock++
	made.used = t.clock
	return made.picture, made.key == key
}

// Put keeps a picture that NewThumbnail made of an exact result.
func (t *Thumbnails) Put(key ThumbnailKey, picture image.Image) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.keep(&thumbnail{key: key, picture: picture})
}

func (t *Thumbnails) keep(made *thumbnail) {
	t.clock++
	made.used, t.made[made.key.Page] = t.clock, made
	if len(t.made) > thumbnailsKept {
		oldest := made
		for _, other := range t.made {
			if other.used < oldest.used {
				oldest = other
			}
		}
		delete(t.made, oldest.key.Page)
	}
}

// Interrupt gives up the work under way, to leave the cores to something else.
func (t *Thumbnails) Interrupt() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.next = nil; t.cancel != nil {
		t.cancel()
	}
}

// Forget drops every picture, after masters have changed.
func (t *Thumbnails) Forget() {
	t.Interrupt()
	t.mutex.Lock()
	defer t.mutex.Unlock()
	clear(t.made)
}

func (t *Thumbnails) makeNext(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	t.mutex.Lock()
	job := t.next
	t.next, t.cancel = nil, cancel
	t.mutex.Unlock()

	var made thumbnail
	if job != nil {
		made, _ = job.run(ctx) // opening the page names the cause
		made.key = job.ThumbnailKey
	}

	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.cancel = nil; job != nil && ctx.Err() == nil {
		t.keep(&made)
	}
}

func (job *thumbnailJob) run(ctx context.Context) (made thumbnail, err error) {
	defer guard.Catch(&err)
	result := job.Result
	if result == nil {
		page, err := codec.Read(ctx, job.Master.Path, job.Master.Index)
		if err != nil {
			return made, err
		}
		if size := page.Image.Bounds().Size(); job.refines || size.X*size.Y <= chain.DraftPixels {
			result, err = chain.Once(ctx, page.Image, job.Recipe)
		} else {
			result, err = chain.New(page.Image).WholeDraft(ctx, job.Recipe)
		}
		if err != nil {
			return made, err
		}
	}
	return thumbnail{picture: NewThumbnail(result), draft: result.Draft}, nil
}

// NewThumbnail returns a small grey picture of a result. It takes a moment: call
// it off the UI thread.
func NewThumbnail(result *chain.Result) image.Image {
	layer := view.NewLayer(result.Page(), image.Point{}, 0)
	size := layer.Bounds().Size()
	size = size.Mul(thumbnailSide).Div(max(size.X, size.Y))
	drawn := image.NewRGBA(image.Rect(0, 0, max(size.X, 1), max(size.Y, 1)))
	view.Scene{Base: layer}.Draw(drawn, view.Fit(layer.Bounds(), drawn.Rect.Size()), color.RGBA{R: 255, G: 255, B: 255, A: 255})
	small := image.NewGray(drawn.Rect)
	for i := range small.Pix {
		level := int(drawn.Pix[4*i+1])
		small.Pix[i] = uint8(level * level / 255) // so small, writing would fade to a pale grey
	}
	return small
}
