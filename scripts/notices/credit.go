package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/image/font/sfnt"
)

var (
	licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|unlicense|copying|notice|patents)([-_][^.]*)?(\.txt|\.md)?$`)
	fontName    = regexp.MustCompile(`(?i)\.[ot]tf$`)
)

// creditFiles returns the package's embedded fonts and the licences that bear on
// it: its own, those above it in its module, and those beside what it embeds or compiles.
func (p linked) creditFiles() ([]string, error) {
	var files []string
	folders := []string{p.Module.Dir}
	for dir := p.Dir; len(dir) > len(p.Module.Dir); dir = filepath.Dir(dir) {
		folders = append(folders, dir)
	}
	for _, name := range p.EmbedFiles {
		path := filepath.Join(p.Dir, name)
		if folders = append(folders, filepath.Dir(path)); fontName.MatchString(name) {
			files = append(files, path)
		}
	}
	if len(p.CgoFiles) > 0 { // a C library, such as GLFW, may have a folder of its own
		entries, err := os.ReadDir(p.Dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() {
				folders = append(folders, filepath.Join(p.Dir, entry.Name()))
			}
		}
	}
	for _, folder := range folders {
		found, err := licenceFiles(folder)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

func licenceFiles(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var files []string
	for _, entry := range entries {
		if !entry.IsDir() && licenceName.MatchString(entry.Name()) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	return files, err
}

// credit returns the text of a licence, or what a font says of its owner and terms.
func credit(path string) (string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text := string(data)
	if fontName.MatchString(path) {
		font, err := sfnt.Parse(data)
		if err != nil {
			return "", fmt.Errorf("%s: %w", path, err)
		}
		text = ""
		for _, id := range []sfnt.NameID{sfnt.NameIDFull, sfnt.NameIDCopyright, sfnt.NameIDLicense, sfnt.NameIDLicenseURL} {
			if line, err := font.Name(nil, id); err == nil { // each is optional
				text += line + "\n"
			}
		}
	}
	return strings.Trim(strings.ReplaceAll(text, "\r\n", "\n"), "\n"), nil
}
