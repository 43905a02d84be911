// Package folder shows the system's dialog for choosing a folder.
package folder
