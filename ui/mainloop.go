package ui

import (
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// listenLimit is the longest that Fyne's own animations stand still during a drag.
const listenLimit = 250 * time.Millisecond

// mainLoop shortens the way from a move of a slider to its answer on the screen.
// Left alone, Fyne reads the mouse and paints 60 times a second, so that a move
// waits for one tick, and its answer for another.
type mainLoop struct {
	post       func(func()) // queues work for the UI thread
	beforeTick func(func()) // runs work once, just before the next painting
	listen     func()       // handles the next input, and returns when there was some, or after a while
	wake       func()       // ends listen, from any goroutine
	answer     func()       // waits for the pictures of a change
	dragging   func() bool  // reports whether more changes are likely to follow

	following bool // a call of tick is due

	mutex     sync.Mutex
	queued    int  // calls of do whose work has not run
	unpainted bool // work has run since the last tick
	listening bool
}

// newMainLoop returns the one for Fyne's desktop driver. Set answer and dragging before use.
func newMainLoop() *mainLoop {
	return &mainLoop{
		post:       fyne.Do,
		beforeTick: func(work func()) { fyne.NewAnimation(0, func(float32) { work() }).Start() },
		listen:     func() { glfw.WaitEventsTimeout(listenLimit.Seconds()) },
		wake:       glfw.PostEmptyEvent,
	}
}

// do runs work on the UI thread. It may be called from any goroutine.
func (l *mainLoop) do(work func()) {
	l.mutex.Lock()
	if l.queued++; l.listening {
		l.wake()
	}
	l.mutex.Unlock()
	l.post(func() {
		l.mutex.Lock()
		l.queued--
		l.mutex.Unlock()
		l.unpainted = true
		work()
	})
}

// follow is told of each change of the recipe.
func (l *mainLoop) follow() {
	if !l.following {
		l.following = true
		l.beforeTick(l.tick)
	}
}

// tick lets a slider and its answer go out in one painting, since painting the
// slider first would take the cores from the answer.
func (l *mainLoop) tick() {
	l.answer()
	l.following, l.unpainted = false, false
	if l.dragging() {
		l.post(l.awaitMove)
	}
}

// awaitMove handles the next move as it comes. Meanwhile a tick falls due, so the painting follows at once.
func (l *mainLoop) awaitMove() {
	if l.setListening(!l.following && !l.unpainted && l.dragging()) {
		defer l.setListening(false)
		l.listen()
	}
	l.follow()
}

// setListening refuses to begin while work is queued, which would have to wait.
func (l *mainLoop) setListening(wanted bool) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.listening = wanted && l.queued == 0
	return l.listening
}
