package project

import (
	"os"
	"time"
)

// Stamp tells whether a master is still the file that it was.
type Stamp struct {
	Size     int64     `json:"size"`
	Modified time.Time `json:"modified"`
}

// Condition is the state of a master's file.
type Condition int

// The conditions of a master.
const (
	Intact Condition = iota
	Missing
	Changed
)

func stampOf(path string) (Stamp, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}, err
	}
	return Stamp{Size: info.Size(), Modified: info.ModTime().UTC()}, nil
}
