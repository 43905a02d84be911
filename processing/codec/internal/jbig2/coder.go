package jbig2

// estimate is a row of table E.1: the probability of the less probable symbol,
// the rows that follow each symbol, and whether the symbols then change places.
type estimate struct {
	qe                 uint32
	afterMPS, afterLPS uint8
	exchange           uint8
}

var estimates = [...]estimate{
	{0x5601, 1, 1, 1}, {0x3401, 2, 6, 0}, {0x1801, 3, 9, 0}, {0x0ac1, 4, 12, 0}, {0x0521, 5, 29, 0}, {0x0221, 38, 33, 0},
	{0x5601, 7, 6, 1}, {0x5401, 8, 14, 0}, {0x4801, 9, 14, 0}, {0x3801, 10, 14, 0}, {0x3001, 11, 17, 0}, {0x2401, 12, 18, 0},
	{0x1c01, 13, 20, 0}, {0x1601, 29, 21, 0}, {0x5601, 15, 14, 1}, {0x5401, 16, 14, 0}, {0x5101, 17, 15, 0}, {0x4801, 18, 16, 0},
	{0x3801, 19, 17, 0}, {0x3401, 20, 18, 0}, {0x3001, 21, 19, 0}, {0x2801, 22, 19, 0}, {0x2401, 23, 20, 0}, {0x2201, 24, 21, 0},
	{0x1c01, 25, 22, 0}, {0x1801, 26, 23, 0}, {0x1601, 27, 24, 0}, {0x1401, 28, 25, 0}, {0x1201, 29, 26, 0}, {0x1101, 30, 27, 0},
	{0x0ac1, 31, 28, 0}, {0x09c1, 32, 29, 0}, {0x08a1, 33, 30, 0}, {0x0521, 34, 31, 0}, {0x0441, 35, 32, 0}, {0x02a1, 36, 33, 0},
	{0x0221, 37, 34, 0}, {0x0141, 38, 35, 0}, {0x0111, 39, 36, 0}, {0x0085, 40, 37, 0}, {0x0049, 41, 38, 0}, {0x0025, 42, 39, 0},
	{0x0015, 43, 40, 0}, {0x0009, 44, 41, 0}, {0x0005, 45, 42, 0}, {0x0001, 45, 43, 0}, {0x5601, 46, 46, 0},
}

// coder is the arithmetic encoder of E.2, with its registers A, C and CT.
type coder struct {
	interval, code uint32
	untilByte      int
	out            []byte // after one byte that is not part of the data
	contexts       [1 << 16]struct{ estimate, mps uint8 }
}

const halfInterval = 0x8000

func newCoder() *coder { return &coder{interval: halfInterval, untilByte: 12, out: []byte{0}} }

// encode is E.2.2 to E.2.6.
func (c *coder) encode(context uint16, bit uint8) {
	state := &c.contexts[context]
	e := &estimates[state.estimate]
	c.interval -= e.qe
	probable := bit == state.mps
	if probable && c.interval >= halfInterval {
		c.code += e.qe
		return
	}
	// The more probable symbol takes the larger part of the interval.
	if probable == (c.interval >= e.qe) {
		c.code += e.qe
	} else {
		c.interval = e.qe
	}
	if probable {
		state.estimate = e.afterMPS
	} else {
		state.estimate, state.mps = e.afterLPS, state.mps^e.exchange
	}
	for c.interval < halfInterval {
		c.interval, c.code = c.interval<<1, c.code<<1
		if c.untilByte--; c.untilByte == 0 {
			c.putByte()
		}
	}
}

// putByte is E.2.7. A byte after 0xff takes seven bits, which leaves room for a carry.
func (c *coder) putByte() {
	const carry = 1 << 27
	last := &c.out[len(c.out)-1]
	if *last != 0xff && c.code >= carry {
		*last++
		c.code -= carry
	}
	if c.untilByte = 8; *last == 0xff {
		c.untilByte = 7
	}
	kept := 27 - c.untilByte
	c.out = append(c.out, byte(c.code>>kept))
	c.code &= 1<<kept - 1
}

// flush is E.2.9.
func (c *coder) flush() []byte {
	end := c.code + c.interval
	if c.code |= 0xffff; c.code >= end {
		c.code -= halfInterval
	}
	for range 2 {
		c.code <<= c.untilByte
		c.putByte()
	}
	if c.out[len(c.out)-1] != 0xff {
		c.out = append(c.out, 0xff)
	}
	return append(c.out[1:], 0xac)
}
