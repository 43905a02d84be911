package cache

import "encoding/json"

// Frozen is a copy of plain data that compares by content, so that a slice or a map
// can be part of a stage's input. The zero value holds T's.
type Frozen[T any] struct{ text string }

// Freeze copies a value, which JSON must be able to hold.
func Freeze[T any](value T) Frozen[T] {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return Frozen[T]{string(text)}
}

// Get returns a new copy of the value.
func (f Frozen[T]) Get() (value T) {
	_ = json.Unmarshal([]byte(f.text), &value) // it fails only for the zero Frozen
	return value
}
