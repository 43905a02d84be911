// Package markdown writes the pages of the docs that are generated.
package markdown

import (
	"bytes"
	"fmt"
	"strings"
)

// Page is a text that grows block by block.
type Page struct{ text bytes.Buffer }

// Block adds a heading, a paragraph or a list.
func (p *Page) Block(format string, args ...any) {
	if p.text.Len() > 0 {
		p.text.WriteByte('\n')
	}
	fmt.Fprintf(&p.text, format, args...)
	p.text.WriteByte('\n')
}

// Table adds a table whose first row is its head.
func (p *Page) Table(rows [][]string) {
	var lines []string
	for i, row := range rows {
		line := "|"
		for _, cell := range row {
			line += " " + strings.ReplaceAll(cell, "|", `\|`) + " |"
		}
		if i == 0 {
			line += "\n|" + strings.Repeat(" --- |", len(row))
		}
		lines = append(lines, line)
	}
	p.Block("%s", strings.Join(lines, "\n"))
}

// Bytes returns the text so far.
func (p *Page) Bytes() []byte { return p.text.Bytes() }

// Code marks a name as one to type.
func Code(name string) string { return "`" + name + "`" }
