package batch

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"inklift/app/chain"
	"inklift/internal/pathname"
	"inklift/processing/codec"
	"inklift/processing/geometry"
)

// PatternFields lists what a pattern of names may hold.
const PatternFields = "{name}, {folder}, {document}, {side}, {page} and {n}"

// patternField matches a field. A number may have a width, as in {n:4}.
var patternField = regexp.MustCompile(`\{(?:(name|folder|document|side)|(n|page)(?::([1-9]))?)\}`)

// checkPattern returns a pattern without the format's extension, which a user may have typed.
func checkPattern(pattern string, format codec.Format) (string, error) {
	refuse := func(why string, args ...any) (string, error) {
		return "", fmt.Errorf("the names cannot be %q: %s", pattern, fmt.Sprintf(why, args...))
	}
	stem := filepath.ToSlash(pattern)
	if typed, isImage := codec.FormatOf(stem); isImage && typed != format {
		return refuse("the files will be %s; leave the extension out", strings.ToUpper(string(format)))
	} else if isImage {
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	}
	literal := patternField.ReplaceAllString(stem, "x")
	switch forbidden := pathname.Forbidden(literal); {
	case strings.ContainsAny(literal, "{}"):
		return refuse("the fields are %s; for four digits write {n:4}", PatternFields)
	case strings.HasPrefix(literal, "/") || pathname.HasVolume(literal) || slices.Contains(strings.Split(literal, "/"), ".."):
		return refuse("that leaves the output folder; use only names and folders inside it")
	case forbidden != "":
		return refuse("many disks allow no %q in a name; leave that out", forbidden)
	case strings.TrimSpace(literal) == "" || strings.HasSuffix(literal, "/"):
		return refuse("that names no file; end it in a field such as {name} or {n:4}")
	}
	return stem, nil
}

// asFileName keeps a text from making folders, or a name that some disk refuses.
func asFileName(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '/' || pathname.Forbidden(string(r)) != "" {
			return '_'
		}
		return r
	}, text)
}

// expand returns the place below the output folder that a pattern gives a page with that number.
func expand(pattern string, page Page, number int) (string, error) {
	const longestName = 240 // of the usual 255 bytes, with room for the extensions
	name := patternField.ReplaceAllStringFunc(pattern, func(field string) string {
		parts := patternField.FindStringSubmatch(field)
		width, _ := strconv.Atoi(parts[3]) // none is 0
		switch parts[1] + parts[2] {
		case "name":
			return withoutExtension(filepath.Base(page.Path))
		case "folder":
			return asFileName(filepath.Base(filepath.Dir(page.Path)))
		case "document":
			return asFileName(page.document.name)
		case "side":
			return string(page.Recipe.Side)
		case "page":
			return fmt.Sprintf("%0*d", width, page.Index+1)
		}
		return fmt.Sprintf("%0*d", width, number)
	})
	steps := strings.Split(name, "/")
	if strings.HasSuffix("/"+name, "/") || slices.ContainsFunc(steps, func(step string) bool { return step == "." || step == ".." || len(step) > longestName }) {
		return "", fmt.Errorf("the names cannot be %q: %s would be called %q, which is empty, too long or outside the output folder; choose other fields", pattern, page.label(), name)
	}
	return unreserved(filepath.Join(steps...)), nil
}

// namer gives out the names of a pattern, each once on any disk.
type namer struct {
	pattern string
	taken   map[string]Page
}

func (n namer) name(page Page, number int) (string, error) {
	name, err := expand(n.pattern, page, number)
	if err != nil {
		return "", err
	}
	if first, found := n.taken[fold(name)]; found {
		root := pathname.CommonFolder(filepath.Dir(first.Path), filepath.Dir(page.Path))
		return "", fmt.Errorf("the names cannot be %q: %s and %s would both be called %s; add a field that tells them apart, such as {n}",
			n.pattern, first.labelBelow(root), page.labelBelow(root), name)
	}
	n.taken[fold(name)] = page
	return name, nil
}

// nameByPattern names pages whose divisions are known. Those of a project keep the numbers
// that they have in it, and others are counted.
func nameByPattern(pages []Page, pattern string) (err error) {
	names, count := namer{pattern, map[string]Page{}}, 0
	for i := range pages {
		page := &pages[i]
		if page.name, page.sideNames = "", [2]string{}; page.number > 0 {
			count = page.number - 1
		}
		sides := []geometry.Side{page.Recipe.Side}
		if order := geometry.ReadingOrder(page.Recipe.Values); page.division != nil && page.division.Gutter.Known() {
			sides = order[:]
		}
		for _, side := range sides {
			count++
			if *page.nameOf(side), err = names.name(page.onSide(side), count); err != nil {
				return err
			}
		}
	}
	return nil
}

// divideAll finds out which of the pages are spreads, since the later numbers depend on
// that. Every shard does so for all of them. It takes what it can from earlier exports.
func (r *run) divideAll(ctx context.Context) {
	scout := *r
	scout.pages = slices.DeleteFunc(slices.Clone(r.all), func(page Page) bool { return !page.undivided() })
	if len(scout.pages) == 0 {
		return
	}
	earlier := map[origin][]record{}
	if !r.Overwrite {
		r.eachExport(ctx, strings.Count(r.Name, "/"), nil, func(_ string, records []record) {
			source := records[0].Source
			earlier[source.content()] = append(earlier[source.content()], records[0])
		})
	}
	divisions := make([]*chain.Division, len(scout.pages))
	scout.resetEntries()
	scout.meter = newMeter(len(scout.pages), r.Progress)
	scout.each(ctx, r.Jobs, func(j *job) {
		pages, err := scout.divide(ctx, j, earlier[r.sourceOf(ctx, j.Page).content()])
		if err == nil { // else it counts as one page, and fails again when it is written
			divisions[j.place] = new(pages[0].found)
		}
		scout.meter.step(j.label(), Entry{Status: Written})
	})
	for i := range r.all {
		if r.all[i].undivided() {
			r.all[i].division, divisions = divisions[0], divisions[1:]
		}
	}
}

// Names returns the files, below the output folder, that the options give to pages from FromDocument.
func Names(pages []Page, options Options) ([]string, error) {
	p, err := newPlan(options, len(pages))
	if pages = slices.Clone(pages); err == nil {
		err = p.name(pages)
	}
	if err != nil {
		return nil, err
	}
	names := make([]string, len(pages))
	for i, page := range pages {
		names[i] = below(p.Out, p.outputOf(page))
	}
	return slices.Compact(names), nil
}

// name gives the pages the names that the options ask for in place of the usual ones.
func (p plan) name(pages []Page) error {
	switch {
	case p.Name == "":
		return nil
	case p.PerDocument:
		return nameDocuments(pages, p.Name)
	}
	return nameByPattern(pages, p.Name)
}
