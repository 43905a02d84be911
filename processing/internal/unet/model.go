// Package unet runs a small U-Net in whole numbers, so that its output is the
// same on every processor. scripts/train/network.py defines and trains it.
package unet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"sync"
)

const (
	// One stands for 1.0 in the network's input and output.
	One = 256
	// Outputs is the number of values that come out for a point. Those that a
	// network does not have are zero.
	Outputs = block

	widestInput = 4 * One
	weightBits  = 12         // binary places of a weight
	ceiling     = 32*One - 1 // no value is larger, so that no sum overflows

	innerLayers = 3 // layers at the smallest size
	levelLayers = 4 // around each smaller level: before, down, up and after
)

// Model is a trained network: a stem of plain layers, the levels, and a head.
// It is safe for concurrent use.
type Model struct {
	layers []*layer // in the order of their use
	stem   int      // how many of them come before the levels
	// The side of a patch, which is one point at the smallest size, in points of the input and of the output.
	patch, outputPatch int
}

// Load reads a file that the training script exports.
func Load(file []byte) (*Model, error) {
	m := &Model{patch: 1}
	var weights [][]int16
	var sizes []byte
	for reader := bytes.NewReader(file); reader.Len() > 0; {
		l, own, err := readLayer(reader)
		if err == nil && len(m.layers) > 0 && l.inputs != m.layers[len(m.layers)-1].outputs {
			err = errors.New("its inputs are not the outputs of the layer before")
		}
		if err != nil {
			return nil, fmt.Errorf("layer %d of the network: %w", len(m.layers)+1, err)
		}
		m.layers, weights, sizes = append(m.layers, l), append(weights, own), append(sizes, '0'+byte(l.size))
		m.patch *= l.step
	}
	levels := max(bytes.Count(sizes, []byte("1"))-1, 0)
	rest := strings.Repeat("32", levels) + strings.Repeat("3", innerLayers) + strings.Repeat("13", levels) + "1"
	if m.stem = len(sizes) - len(rest); levels == 0 || m.stem < 1 || string(sizes[m.stem:]) != rest || m.layers[len(sizes)-1].outputs != Outputs {
		return nil, fmt.Errorf("layers of the sizes %s are no U-Net", sizes)
	}
	m.outputPatch, m.layers[len(sizes)-1].floor = 1<<levels, -ceiling
	firstInner := m.stem + levels*levelLayers/2 // these have one row to a patch, and a tile needs two
	for i, l := range m.layers {
		switch {
		case i == 0:
			l.tiled = newTiledLayer(l, weights[i], -widestInput, widestInput)
		case i < firstInner || i >= firstInner+innerLayers:
			if l.tiled = newTiledLayer(l, weights[i], 0, ceiling); l.tiled == nil {
				l.tiled = newTiledLayer(l, weights[i], 0, usualCeiling)
			}
		}
	}
	return m, nil
}

var models sync.Map // by the address of a file's first byte, a function that loads it once

// Shared is Load for a file that never changes, and reads each only once.
func Shared(file []byte) (*Model, error) {
	once, _ := models.LoadOrStore(&file[0], sync.OnceValues(func() (*Model, error) { return Load(file) }))
	return once.(func() (*Model, error))()
}

func readLayer(reader *bytes.Reader) (*layer, []int16, error) {
	var shape struct{ Size, Inputs, Outputs uint16 }
	if err := binary.Read(reader, binary.LittleEndian, &shape); err != nil {
		return nil, nil, err
	}
	size, inputs := int(shape.Size), int(shape.Inputs)
	if size < 1 || size > 3 || inputs%2 == 1 || shape.Outputs == 0 {
		return nil, nil, fmt.Errorf("no layer has the shape %+v", shape)
	}
	biases := make([]int32, shape.Outputs)
	weights := make([]int16, len(biases)*size*size*inputs)
	for _, part := range []any{biases, weights} {
		if err := binary.Read(reader, binary.LittleEndian, part); err != nil {
			return nil, nil, err
		}
	}
	l, err := newLayer(size, inputs, biases, weights)
	return l, weights, err
}
