// Package guard turns a panic into an error, so that a fault on one page costs
// neither the run nor the user's work.
package guard

import (
	"fmt"
	"runtime/debug"
	"strings"
)

// Fault is a panic that was caught.
type Fault struct {
	Cause string
	Stack []byte
}

func (f *Fault) Error() string {
	first, _, _ := strings.Cut(f.Cause, "\n")
	return fmt.Sprintf("Inklift met a fault of its own (%s); try another method, and please report it", first)
}

// Catch stores a panic in *err as a *Fault. It must be deferred directly.
func Catch(err *error) {
	if cause := recover(); cause != nil {
		*err = &Fault{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
	}
}
