// Package docs holds the manual, so that the window can show it offline.
package docs

import "embed"

// Manual holds the pages, which are Markdown, and their pictures.
//
//go:embed *.md images
var Manual embed.FS
