package batch

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"inklift/app/project"
	"inklift/internal/pathname"
	"inklift/processing/geometry"
)

// Duplicates returns a sentence for each page that repeats an earlier one: the same page of
// a master with the same SHA-256. Different sides or separate crops of it are different
// pages. Masters that cannot be read are left for Run to report.
func Duplicates(ctx context.Context, pages []Page) ([]string, error) {
	samples, alike, root := map[string]string{}, map[string]int{}, ""
	for _, page := range pages {
		if _, seen := samples[page.Path]; !seen && ctx.Err() == nil {
			samples[page.Path] = sampleOf(page.Path)
			alike[samples[page.Path]]++
			root = pathname.CommonFolder(root, filepath.Dir(page.Path))
		}
	}
	contents := map[string]string{}
	for path, sample := range samples {
		if contents[path] = sample; sample != "" && alike[sample] > 1 {
			contents[path] = project.Stamp{}.Hashed(ctx, path).SHA256
		}
	}

	type identity struct {
		content string
		index   int
	}
	var sentences []string
	firsts := map[identity][]Page{}
	for _, page := range pages {
		key := identity{contents[page.Path], page.Index}
		if i := slices.IndexFunc(firsts[key], page.overlaps); i >= 0 && key.content != "" {
			sentences = append(sentences, fmt.Sprintf("%s is the same scan as %s.", page.labelBelow(root), firsts[key][i].labelBelow(root)))
		} else {
			firsts[key] = append(firsts[key], page)
		}
	}
	return sentences, ctx.Err()
}

// sampleOf tells most files apart by their size and a little of their middle, so that
// a collection need not be read twice. It is empty for a file that cannot be read.
func sampleOf(path string) string {
	info, err := os.Stat(path)
	if err != nil || !pathname.IsFile(info.Mode()) || info.Size() == 0 {
		return ""
	}
	file, err := pathname.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, io.NewSectionReader(file, info.Size()/2, 32<<10)); err != nil {
		return ""
	}
	return fmt.Sprintf("%d %x", info.Size(), sum.Sum(nil))
}

// overlaps reports whether two pages of one scan show some of the same part of it.
func (p Page) overlaps(other Page) bool {
	a, b := p.Recipe, other.Recipe
	return (a.Side == b.Side || a.Side == geometry.Whole || b.Side == geometry.Whole) && (a.Crop.Empty() || b.Crop.Empty() || a.Crop.Overlaps(b.Crop))
}
