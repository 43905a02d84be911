// Package unet runs a small U-Net in whole numbers, so that its output is the
// same on every processor. scripts/train/network.py defines and trains it.
package unet

import (
	"bytes"
	"encoding/binary"
	"fmt"
)

const (
	// One stands for 1.0 in the network's input and output.
	One = 256
	// Inputs is the number of values that describe a point.
	Inputs = 10
	// Outputs is the number of values that come out for a point, of which the
	// first four are trained.
	Outputs = block

	widestInput = 4 * One
	weightBits  = 12         // binary places of a weight
	ceiling     = 32*One - 1 // no value is larger, so that no sum overflows

	levels      = 4 // times that the picture is halved
	innerLayers = 3 // layers at the smallest size
	// A stem and a head, and four layers around each smaller level.
	layerCount = 2 + 4*levels + innerLayers
)

// Model is a trained network. It is safe for concurrent use.
type Model struct {
	layers []*layer // in the order of their use
}

// Load reads the file that the training script exports.
func Load(file []byte) (*Model, error) {
	reader := bytes.NewReader(file)
	model := &Model{}
	for inputs := Inputs; len(model.layers) < layerCount; {
		next, err := readLayer(reader, inputs, len(model.layers))
		if err != nil {
			return nil, fmt.Errorf("layer %d of the network: %w", len(model.layers)+1, err)
		}
		model.layers, inputs = append(model.layers, next), next.outputs
	}
	if reader.Len() > 0 {
		return nil, fmt.Errorf("%d bytes follow the network's last layer", reader.Len())
	}
	model.layers[layerCount-1].floor = -ceiling
	return model, nil
}

func readLayer(reader *bytes.Reader, inputs, index int) (*layer, error) {
	var shape struct{ Size, Inputs, Outputs uint16 }
	if err := binary.Read(reader, binary.LittleEndian, &shape); err != nil {
		return nil, err
	}
	if shape.Size < 1 || shape.Size > 3 || int(shape.Inputs) != inputs || shape.Outputs == 0 {
		return nil, fmt.Errorf("shape %+v does not follow %d channels", shape, inputs)
	}
	size := int(shape.Size)
	biases := make([]int32, shape.Outputs)
	weights := make([]int16, len(biases)*size*size*inputs)
	for _, part := range []any{biases, weights} {
		if err := binary.Read(reader, binary.LittleEndian, part); err != nil {
			return nil, err
		}
	}
	l, err := newLayer(size, inputs, biases, weights)
	if err != nil {
		return nil, err
	}
	const firstInner = 1 + 2*levels // these have one row to a patch, and a tile needs two
	switch {
	case index == 0:
		l.tiled = newTiledLayer(l, weights, -widestInput, widestInput)
	case index < firstInner || index >= firstInner+innerLayers:
		if l.tiled = newTiledLayer(l, weights, 0, ceiling); l.tiled == nil {
			l.tiled = newTiledLayer(l, weights, 0, usualCeiling)
		}
	}
	return l, nil
}
