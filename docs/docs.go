// Package docs holds the manual, so that the window can show it offline.
package docs

import "embed"

// Manual holds the pages for archivists, which are Markdown, and their pictures.
//
//go:embed first-page.md troubleshooting.md correcting.md window.md collections.md books.md methods.md formats.md images
var Manual embed.FS
