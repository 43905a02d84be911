package latest

import "testing"

func TestOnlyTheNewestValueIsReceived(t *testing.T) {
	c := New[int]()
	for value := range 3 {
		c.Put(value)
	}
	if got := <-c; got != 2 || len(c) > 0 {
		t.Errorf("got %d, and %d more wait", got, len(c))
	}
}
