// Package native holds the little that the window needs from each system and
// its libraries do not give.
package native
