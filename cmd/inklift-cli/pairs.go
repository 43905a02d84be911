package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"inklift/app/masters"
	"inklift/processing/codec"
	"inklift/processing/raster"
)

// leaf is one page of one file.
type leaf struct {
	path  string
	index int
	name  string // its path below the folder, as binarize would name it
}

func (l leaf) read(ctx context.Context) (*raster.Gray, error) {
	page, err := codec.Read(ctx, l.path, l.index)
	if err != nil {
		return nil, err
	}
	return page.Image.Luma(), nil
}

// shelf is the pages of a file or a folder.
type shelf struct {
	path   string
	folder bool
	leaves []leaf
	byName map[string][]leaf
}

// truthSuffix matches what collections add to the names of their truth images.
var truthSuffix = regexp.MustCompile(`[._-](gt|estgt|truth)$`)

func openShelf(ctx context.Context, path string) (*shelf, error) {
	info, err := os.Stat(path)
	s := &shelf{path: path, folder: err == nil && info.IsDir(), byName: map[string][]leaf{}}
	files := masters.List([]string{path}, masters.Options{Exports: true}).Files
	sources, err := inspect(ctx, files)
	switch {
	case err != nil:
		return nil, err
	case len(sources) == 0:
		return nil, fmt.Errorf("there are no images in %s; check the folder's name", path)
	case !s.folder && sources[0].Err != nil:
		return nil, sources[0].Err
	}
	for i, source := range sources {
		stem := filepath.ToSlash(strings.TrimSuffix(files[i].Rel, filepath.Ext(source.Path)))
		for index := range source.Pages {
			var number string
			if len(source.Pages) > 1 {
				number = fmt.Sprintf("_%04d", index+1)
			}
			one := leaf{source.Path, index, stem + number}
			key := truthSuffix.ReplaceAllString(strings.ToLower(stem), "") + number
			s.leaves, s.byName[key] = append(s.leaves, one), append(s.byName[key], one)
		}
	}
	return s, nil
}

// match returns the page that belongs to a result: by name in a folder, and by
// position between two files.
func (s *shelf) match(result leaf, results *shelf) (leaf, error) {
	if !s.folder && !results.folder {
		if len(s.leaves) != len(results.leaves) {
			return leaf{}, fmt.Errorf("the number of pages is %d in %s and %d in %s; choose files that match", len(results.leaves), results.path, len(s.leaves), s.path)
		}
		return s.leaves[result.index], nil
	}
	switch found := s.byName[truthSuffix.ReplaceAllString(strings.ToLower(result.name), "")]; len(found) {
	case 0:
		return leaf{}, fmt.Errorf("%s has no partner in %s; give both files the same name, apart from the extension", result.path, s.path)
	case 1:
		return found[0], nil
	default:
		return leaf{}, fmt.Errorf("%s could belong to %s or to %s; move one of those away", result.path, found[0].path, found[1].path)
	}
}
