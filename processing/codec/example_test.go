package codec_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"os"
	"path/filepath"

	"inklift/processing/codec"
	"inklift/processing/codec/textlayer"
	"inklift/processing/raster"
)

func ExampleOpen() {
	file, err := codec.Open("testdata/forms/grey/strips@300x300.tif")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	for i := range file.Pages() {
		page, err := file.Read(context.Background(), i)
		if err != nil {
			log.Print(err) // the other pages can still be read
			continue
		}
		fmt.Println(page.Image.Bounds().Size(), "at", page.Resolution.X, "dpi")
	}
	// Output: (37,35) at 300 dpi
}

func ExampleRead_refused() {
	_, err := codec.Read(context.Background(), "testdata/refused/GIF_picture.png", 0)
	fmt.Println("unsupported:", errors.Is(err, codec.ErrUnsupported), "damaged:", errors.Is(err, codec.ErrMalformed))
	// Output: unsupported: true damaged: false
}

// A searchable PDF, whose text is then read back.
func ExampleCreate() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "register.pdf")

	w, err := codec.Create(path, codec.PDF, codec.Options{JBIG2: true})
	if err != nil {
		log.Fatal(err)
	}
	defer w.Abort()
	page := raster.NewBitmap(600, 300)
	for x := 100; x < 400; x += 20 { // strokes, since a word is read back only where the page has writing
		page.Fill(image.Rect(x, 85, x+5, 120), true)
	}
	word := textlayer.Word{Text: "Taufbuch", Box: textlayer.QuadOf(image.Rect(100, 80, 400, 130))}
	err = w.Add(codec.Sheet{
		Picture:    page,
		Resolution: raster.Resolution{X: 300, Y: 300},
		Text:       textlayer.Layer{{Words: []textlayer.Word{word}}},
	})
	if err = errors.Join(err, w.Commit()); err != nil {
		log.Fatal(err)
	}

	file, err := codec.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	text, err := file.Text(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text.Layer)
	// Output: Taufbuch
}
