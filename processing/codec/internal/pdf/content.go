package pdf

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// state is the part of the graphics state (8.4) that tells a plain scan from any other page.
type state struct {
	matrix    matrix
	clip      box
	textMode  int
	fill      fill
	fillSpace keyword // by its operator in deviceOperators; empty for any other
	// altered is set once anything may change how a picture looks: a clip that
	// is no rectangle, transparency or a transfer function.
	altered bool
}

type fill int

const (
	black fill = iota
	white
	otherFill
)

// composition is what a page's content has drawn so far.
type composition struct {
	*document
	page    box
	layered bool // the file has layers, which may be hidden

	pieces       []piece
	pictureCount int  // with those that are no pieces
	mixed        bool // something besides the pieces can be seen
	hasText      bool
	toVerify     []*picture
}

// interpreter runs one content stream (7.8.2): a page's or a form's.
type interpreter struct {
	*composition
	state
	resources dict
	depth     int
	saved     []state
	path      []point
	curved    bool
	clipping  bool
}

func (c *composition) run(content []byte, resources dict, start state, depth int) {
	const mostOperands = 64
	in := interpreter{composition: c, state: start, resources: resources, depth: depth}
	var operands array
	for p := newParser(bytes.NewReader(content), 0); c.err == nil; {
		item, err := p.next()
		if errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			c.fail(leftToViewer("loosely written content"))
		}
		if operator, ok := item.(keyword); ok {
			in.execute(operator, operands)
			operands = operands[:0]
		} else if len(operands) < mostOperands {
			operands = append(operands, item)
		}
	}
}

var errLayer = leftToViewer("a layer that may be hidden")

// The text rendering modes (9.3.6) that neither stroke nor clip.
const textFilled, textInvisible = 0, 3

// execute follows the operators of annex A that bear on what can be seen.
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
		in.altered = in.altered || in.alters(in.dict(in.resource("ExtGState", first)))
	case "g", "rg", "k":
		in.fillSpace, in.fill = operator, fillOf(operator, in.numbers(operands))
	case "cs":
		if in.fillSpace, in.fill = deviceOperators[in.name(first)], black; in.fillSpace == "" {
			in.fill = otherFill
		}
	case "sc", "scn":
		in.fill = fillOf(in.fillSpace, in.numbers(operands))
	case "m", "l", "c", "v", "y", "re":
		in.extendPath(operator, in.numbers(operands))
	case "W", "W*":
		in.clipping = true
	case "n", "f", "F", "f*", "S", "s", "B", "B*", "b", "b*":
		in.endPath(operator)
	case "sh":
		in.mixed = true
	case "Tr":
		in.textMode = in.integer(first, textFilled)
	case "Tj", "TJ", "'", `"`:
		if hasLetters(operands) {
			in.hasText = true
			in.mixed = in.mixed || in.textMode != textInvisible
			in.altered = in.altered || in.textMode > textInvisible
		}
	case "BDC":
		if in.layered && first == name("OC") {
			in.fail(errLayer)
		}
	case "BI":
		in.fail(leftToViewer("an inline picture"))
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

// alters reports whether graphics state parameters (8.4.5) change how a picture looks.
func (in *interpreter) alters(parameters dict) bool {
	differs := func(key name, neutral ...name) bool {
		return parameters[key] != nil && !slices.Contains(neutral, in.name(parameters[key]))
	}
	return in.number(parameters["ca"], 1) < 1 || differs("BM", "Normal", "Compatible") || differs("SMask", "None") ||
		differs("TR", "Identity") || differs("TR2", "Identity", "Default")
}

var deviceOperators = map[name]keyword{"DeviceGray": "g", "DeviceRGB": "rg", "DeviceCMYK": "k"}

// fillOf knows black and white in the device colour spaces (8.6.4).
func fillOf(operator keyword, amounts []float64) fill {
	is := func(wanted keyword, values ...float64) bool {
		return operator == wanted && slices.Equal(amounts, values)
	}
	switch {
	case is("g", 0), is("rg", 0, 0, 0), is("k", 0, 0, 0, 1):
		return black
	case is("g", 1), is("rg", 1, 1, 1), is("k", 0, 0, 0, 0):
		return white
	}
	return otherFill
}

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
	whiteGround := (operator == "f" || operator == "F" || operator == "f*") && in.fill == white && in.pieces == nil
	if operator != "n" && (len(in.path) > 0 || in.curved) && !whiteGround {
		in.mixed = true
	}
	if in.clipping && !in.curved && isRectangle(in.path) {
		in.clip = in.clip.intersect(around(in.path))
	} else if in.clipping {
		in.altered = true
	}
	in.path, in.curved, in.clipping = in.path[:0], false, false
}

// draw paints an external object (8.8).
func (in *interpreter) draw(s *stream) {
	const deepestForm = 16
	inner := in.state
	if in.layered && s.dict["OC"] != nil {
		in.fail(errLayer)
	}
	in.spend(256)
	switch subtype := in.name(s.dict["Subtype"]); {
	case subtype == "Image":
		in.drawPicture(s, inner)
	case subtype != "Form":
		in.mixed = true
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

func (in *interpreter) drawPicture(s *stream, at state) {
	visible := around(at.matrix.corners(0, 0, 1, 1)).intersect(at.clip)
	if visible.empty() {
		return
	}
	p, masked := in.picture(s, in.resources), in.integer(s.dict["SMaskInData"], 0) != 0
	if p.codec.name == "CCITTFaxDecode" || p.codec.name == "" { // which cannot be checked without their description
		in.toVerify = append(in.toVerify, p)
	}
	for _, key := range []name{"SMask", "Mask"} {
		mask := in.resolve(s.dict[key])
		if masked = masked || mask != nil; isStream(mask) {
			in.toVerify = append(in.toVerify, in.picture(in.stream(mask), in.resources))
		}
	}
	in.pictureCount++
	drawn := piece{p, place(at.matrix, p.layout.W, p.layout.H), visible}
	switch {
	case masked || at.altered || !drawn.upright || p.stencil && at.fill != black:
		in.mixed = true
	case !p.stencil && visible.covers(in.page): // it hides what came before, often recognised text
		in.pieces, in.mixed = []piece{drawn}, false
	default:
		in.spend(int64(len(in.pieces))) // it will be compared with each of them
		in.pieces = append(in.pieces, drawn)
	}
}

func isStream(value object) bool {
	_, is := value.(*stream)
	return is
}
