package preview

import (
	"context"
	"image"
	"image/color"
	"slices"
	"sync"

	"inklift/internal/guard"
	"inklift/processing/codec"
	"inklift/processing/geometry"
	"inklift/ui/internal/view"
)

const (
	thumbnailSide = 160

	// A fast scroll asks for hundreds; only the latest are still in view.
	thumbnailQueue = 32
	thumbnailsKept = 400
)

// ThumbnailKey names a page of a file, turned by quarters.
type ThumbnailKey struct {
	Path         string
	Index, Turns int
}

// Thumbnails makes small pictures of pages on demand, the latest request first,
// and keeps a bounded number. It is safe for concurrent use.
type Thumbnails struct {
	wake chan struct{}

	mutex  sync.Mutex
	wanted []ThumbnailKey
	made   map[ThumbnailKey]image.Image // nil for a page that cannot be read
	order  []ThumbnailKey
}

// StartThumbnails works until ctx ends, and calls ready from its own goroutine
// after each picture.
func StartThumbnails(ctx context.Context, ready func()) *Thumbnails {
	t := &Thumbnails{wake: make(chan struct{}, 1), made: map[ThumbnailKey]image.Image{}}
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-t.wake:
			}
			for ctx.Err() == nil && t.makeNext(ctx) {
				ready()
			}
		}
	}()
	return t
}

// Get returns the picture if it is made, and otherwise asks for it and returns nil.
func (t *Thumbnails) Get(key ThumbnailKey) image.Image {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	picture, made := t.made[key]
	if !made && !slices.Contains(t.wanted, key) {
		t.wanted = append(t.wanted[max(len(t.wanted)-thumbnailQueue, 0):], key)
		select {
		case t.wake <- struct{}{}:
		default:
		}
	}
	return picture
}

// Forget drops every picture, after masters have changed.
func (t *Thumbnails) Forget() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	clear(t.made)
	t.order = nil
}

func (t *Thumbnails) makeNext(ctx context.Context) bool {
	t.mutex.Lock()
	if len(t.wanted) == 0 {
		t.mutex.Unlock()
		return false
	}
	key := t.wanted[len(t.wanted)-1]
	t.mutex.Unlock()

	picture, _ := thumbnail(ctx, key) // opening the page names the cause

	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.wanted = slices.DeleteFunc(t.wanted, func(other ThumbnailKey) bool { return other == key })
	t.made[key], t.order = picture, append(t.order, key)
	if len(t.order) > thumbnailsKept {
		delete(t.made, t.order[0])
		t.order = t.order[1:]
	}
	return true
}

func thumbnail(ctx context.Context, key ThumbnailKey) (picture image.Image, err error) {
	defer guard.Catch(&err)
	page, err := codec.ReadPage(key.Path, key.Index)
	if err != nil {
		return nil, err
	}
	turned, err := geometry.Transform{Size: page.Image.Bounds().Size(), Turns: key.Turns}.Apply(ctx, page.Image)
	if err != nil {
		return nil, err
	}
	size := turned.Bounds().Size()
	size = size.Mul(thumbnailSide).Div(max(size.X, size.Y))
	small := image.NewRGBA(image.Rect(0, 0, max(size.X, 1), max(size.Y, 1)))
	scene := view.Scene{Base: view.NewLayer(turned, image.Point{}, 0)}
	scene.Draw(small, view.Fit(turned.Bounds(), small.Rect.Size()), color.RGBA{R: 255, G: 255, B: 255, A: 255})
	return small, nil
}
