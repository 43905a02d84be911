package guard

import (
	"errors"
	"strings"
	"testing"
)

func TestAPanicBecomesAOneLineError(t *testing.T) {
	err := func() (err error) {
		defer Catch(&err)
		panic("bad index\ngoroutine 7")
	}()
	var fault *Fault
	if !errors.As(err, &fault) || !strings.Contains(err.Error(), "(bad index)") || len(fault.Stack) == 0 {
		t.Fatalf("got %v", err)
	}
}
