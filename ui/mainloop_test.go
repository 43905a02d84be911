package ui

import "testing"

// fakeLoop stands in for Fyne's loop.
type fakeLoop struct {
	*mainLoop
	posted, animations []func()
	drag               bool
	input              func() // what happens while the loop listens

	answers, listens, wakes int
}

func newFakeLoop() *fakeLoop {
	d := &fakeLoop{input: func() {}}
	d.mainLoop = &mainLoop{
		post:       func(work func()) { d.posted = append(d.posted, work) },
		beforeTick: func(work func()) { d.animations = append(d.animations, work) },
		listen:     func() { d.listens++; d.input() },
		wake:       func() { d.wakes++ },
		answer:     func() { d.answers++ },
		dragging:   func() bool { return d.drag },
	}
	return d
}

func drain(queue *[]func()) {
	for len(*queue) > 0 {
		work := (*queue)[0]
		*queue = (*queue)[1:]
		work()
	}
}

// frame runs one tick, and the work that is posted before the next.
func (d *fakeLoop) frame() { drain(&d.animations); drain(&d.posted) }

func TestChangesOfOneTickAreAwaitedOnce(t *testing.T) {
	d := newFakeLoop()
	d.follow()
	d.follow()
	d.frame()
	d.frame()
	if d.answers != 1 || d.listens != 0 {
		t.Errorf("awaited %d answers and listened %d times, want 1 and 0", d.answers, d.listens)
	}
}

func TestTheLoopListensUntilTheDragEnds(t *testing.T) {
	d := newFakeLoop()
	d.drag, d.input = true, func() { d.drag = d.listens < 3 }
	d.follow()
	for range 10 {
		d.frame()
	}
	if d.listens != 3 || d.answers != 4 {
		t.Errorf("listened %d times and awaited %d answers, want 3 and 4", d.listens, d.answers)
	}
}

func TestListeningHoldsUpNoWork(t *testing.T) {
	for name, send := range map[string]func(d *fakeLoop, work func()){
		"work that is not painted yet": func(d *fakeLoop, work func()) { d.do(work); drain(&d.animations) },
		"work that is queued":          func(d *fakeLoop, work func()) { drain(&d.animations); d.do(work) },
	} {
		d, ran := newFakeLoop(), false
		d.drag = true
		d.follow()
		send(d, func() { ran = true })
		if drain(&d.posted); !ran || d.listens != 0 {
			t.Errorf("%s: ran %t, and listened %d times", name, ran, d.listens)
		}
		if d.frame(); d.listens != 1 {
			t.Errorf("%s: listened %d times once it was painted", name, d.listens)
		}
	}
}

func TestWorkWakesOnlyALoopThatListens(t *testing.T) {
	d := newFakeLoop()
	d.do(func() {})
	drain(&d.posted)
	d.drag, d.input = true, func() { d.do(func() {}) }
	d.follow()
	d.frame()
	d.do(func() {})
	if d.wakes != 1 {
		t.Errorf("woke it %d times", d.wakes)
	}
}
