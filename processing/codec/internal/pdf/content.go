package pdf

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"

	"inklift/processing/codec/internal/pageio"
)

// state is the part of the graphics state that decides what can be seen.
type state struct {
	matrix   matrix
	clip     box
	textMode int
	opacity  float64 // of fills and pictures
	fill     [3]uint8
	// fillSpace is nil for grey. With oddFill the colour is unknown.
	fillSpace object
	oddFill   bool
	// Each of these changes how a picture looks in a way that we do not follow.
	oddClip, blended, softMasked, transferred, inLayer bool
}

var white = [3]uint8{255, 255, 255}

// composition is what a page's content has drawn so far.
type composition struct {
	*document
	page         box
	hiddenLayers bool
	placements   []placement
	// other names the first visible thing that is not a picture.
	other string
}

// interpreter runs one content stream: a page's or a form's.
type interpreter struct {
	*composition
	state
	resources dict
	depth     int
	saved     []state
	path      []point
	curved    bool
	clipping  bool
	layers    []bool // for each open marked section, whether it is a layer
}

func (c *composition) run(content []byte, resources dict, start state, depth int) {
	const mostOperands = 64
	in := interpreter{composition: c, state: start, resources: resources, depth: depth}
	var operands array
	for p := newParser(bytes.NewReader(content), 0); c.err == nil; {
		item, err := p.next()
		if errors.Is(err, io.EOF) {
			return
		}
		c.fail(err)
		if operator, ok := item.(keyword); ok {
			in.execute(operator, operands)
			operands = operands[:0]
		} else if len(operands) < mostOperands {
			operands = append(operands, item)
		}
	}
}

// The text modes that neither stroke nor clip.
const textFilled, textInvisible = 0, 3

func (in *interpreter) execute(operator keyword, operands array) {
	var first object
	if len(operands) > 0 {
		first = operands[0]
	}
	switch operator {
	case "q":
		if in.spend(256) {
			in.saved = append(in.saved, in.state)
		}
	case "Q":
		if last := len(in.saved) - 1; last >= 0 {
			in.state, in.saved = in.saved[last], in.saved[:last]
		}
	case "cm":
		if len(operands) != len(in.matrix) {
			in.fail(errSyntax)
		}
		in.matrix = in.matrix.after(in.numbers(operands))
	case "gs":
		in.setParameters(in.dict(in.resource("ExtGState", first)))
	case "g", "rg", "k", "cs", "sc", "scn":
		in.setFill(operator, first, in.numbers(operands))
	case "m", "l", "c", "v", "y", "re":
		in.extendPath(operator, in.numbers(operands))
	case "W", "W*":
		in.clipping = true
	case "n", "f", "F", "f*", "S", "s", "B", "B*", "b", "b*":
		in.endPath(operator)
	case "sh":
		in.mark("drawings", false)
	case "Tr":
		in.textMode = in.integer(first, textFilled)
	case "Tj", "TJ", "'", `"`:
		if in.textMode != textInvisible && hasLetters(operands) {
			in.mark("visible text", in.textMode == textFilled)
			in.oddClip = in.oddClip || in.textMode > textInvisible
		}
	case "BMC", "BDC":
		in.layers = append(in.layers, first == name("OC"))
	case "EMC":
		in.layers = in.layers[:max(0, len(in.layers)-1)]
	case "BI":
		in.fail(unsupported("a picture stored inline"))
	case "Do":
		in.draw(in.stream(in.resource("XObject", first)))
	}
}

func (in *interpreter) resource(kind name, key object) object {
	return in.dict(in.resources[kind])[in.name(key)]
}

func hasLetters(operands array) bool {
	return slices.ContainsFunc(operands, func(operand object) bool {
		if items, ok := operand.(array); ok {
			return hasLetters(items)
		}
		letters, ok := operand.(text)
		return ok && len(bytes.Trim(letters.bytes(), " ")) > 0
	})
}

// mark notes something drawn, unless it is only filled and leaves no trace.
func (in *interpreter) mark(what string, onlyFilled bool) {
	onBlankPaper := in.fill == white && !in.oddFill && len(in.placements) == 0
	if traceless := onlyFilled && (in.opacity == 0 || onBlankPaper); !traceless && in.other == "" {
		in.other = what
	}
}

func (in *interpreter) setParameters(parameters dict) {
	differs := func(key name, was bool, neutral ...name) bool {
		if parameters[key] == nil {
			return was
		}
		return !slices.Contains(neutral, in.name(parameters[key]))
	}
	in.opacity = in.number(parameters["ca"], in.opacity)
	in.blended = differs("BM", in.blended, "Normal", "Compatible")
	in.softMasked = differs("SMask", in.softMasked, "None")
	in.transferred = differs("TR2", differs("TR", in.transferred, "Identity"), "Identity", "Default")
}

func (in *interpreter) setFill(operator keyword, first object, amounts []float64) {
	if device, ok := map[keyword]name{"g": "DeviceGray", "rg": "DeviceRGB", "k": "DeviceCMYK"}[operator]; ok {
		in.fillSpace = device
	} else if operator == "cs" {
		in.fillSpace, in.fill, in.oddFill = first, [3]uint8{}, first == name("Pattern")
		return
	}
	space, known := pageio.Layout{}, true
	if in.fillSpace != nil {
		space, known = in.directSpace(in.fillSpace, in.resources)
	}
	if in.oddFill = !known || len(amounts) != space.Model.Channels(); !in.oddFill {
		levels := make([]uint8, len(amounts))
		for i, amount := range amounts {
			levels[i] = level(amount)
		}
		in.fill = colourIn(space, levels)
	}
}

func level(amount float64) uint8 { return uint8(math.Round(255 * min(max(amount, 0), 1))) }

func (in *interpreter) extendPath(operator keyword, n []float64) {
	const enough = 6 // points to tell that it is no rectangle
	switch {
	case operator == "re" && len(n) == 4 && len(in.path) < enough:
		in.path = append(in.path, in.matrix.corners(n[0], n[1], n[0]+n[2], n[1]+n[3])...)
	case (operator == "m" || operator == "l") && len(n) == 2 && len(in.path) < enough:
		in.path = append(in.path, in.matrix.apply(n[0], n[1]))
	default:
		in.curved = true
	}
}

func (in *interpreter) endPath(operator keyword) {
	if operator != "n" && (len(in.path) > 0 || in.curved) {
		in.mark("drawings", operator == "f" || operator == "F" || operator == "f*")
	}
	if in.clipping && !in.curved && isRectangle(in.path) {
		in.clip = in.clip.intersect(around(in.path))
	} else if in.clipping {
		in.oddClip = true
	}
	in.path, in.curved, in.clipping = in.path[:0], false, false
}

func (in *interpreter) draw(s *stream) {
	const deepestForm = 16
	inner := in.state
	inner.inLayer = inner.inLayer || s.dict["OC"] != nil || slices.Contains(in.layers, true)
	in.spend(int64(256 + len(in.layers)))
	switch subtype := in.name(s.dict["Subtype"]); {
	case subtype == "Image":
		in.place(s, inner, in.resources)
	case subtype != "Form":
		in.mark("drawings", false)
	case in.depth == deepestForm:
		in.fail(errTooComplex)
	default:
		inner.matrix = inner.matrix.after(in.numbers(s.dict["Matrix"]))
		inner.clip = inner.clip.intersect(in.box(s.dict["BBox"], inner.matrix))
		resources := in.dict(s.dict["Resources"])
		if resources == nil {
			resources = in.resources
		}
		in.run(in.content(s), resources, inner, in.depth+1)
	}
}
