// Package latest passes values between goroutines where only the newest matters.
package latest

// Channel holds the newest value until it is received.
type Channel[T any] chan T

// New returns an empty channel.
func New[T any]() Channel[T] { return make(Channel[T], 1) }

// Put replaces a value that is still there, and never waits. Call it from one goroutine only.
func (c Channel[T]) Put(value T) {
	select {
	case <-c:
	default:
	}
	c <- value
}
