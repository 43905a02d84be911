package crash

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"inklift/testkit/fixture"
)

func TestAFaultSavesTheProjectAndLeavesALog(t *testing.T) {
	fixture.OwnHome(t)
	saves := 0
	save := func() error { saves++; return nil }
	if err := Rescue(io.EOF, save); !errors.Is(err, io.EOF) || saves != 0 {
		t.Fatalf("an ordinary error: got %v after %d saves", err, saves)
	}
	message := Rescue(guarded(func() error { panic("out of ink") }), save).Error()
	_, path, _ := strings.Cut(message, "The details are in ")
	log, err := os.ReadFile(path)
	if err != nil || saves != 1 || !strings.Contains(string(log), "out of ink") || !strings.Contains(string(log), "crash_test.go") {
		t.Fatalf("%q, %d saves, log %q, %v", message, saves, log, err)
	}
}
