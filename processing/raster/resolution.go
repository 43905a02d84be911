package raster

// Resolution is a scan's density in pixels per inch. The zero value is unknown.
type Resolution struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Known reports whether the resolution has a value.
func (r Resolution) Known() bool { return r.X > 0 && r.Y > 0 }
