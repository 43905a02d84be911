package session

import (
	"context"
	"time"

	"inklift/app/project"
)

// StateEvery is the time between earlier states while the user works. One is also
// kept before the first change after opening.
const StateEvery = 5 * time.Minute

// States lists the project's earlier states, the newest first.
func (s *Saver) States() []project.State { return s.store.States() }

// GoBack returns the task that restores an earlier state, as one step for undo. The
// present state is kept among the earlier ones.
func (s *Session) GoBack(state project.State, done func()) Task {
	present := s.Pages.project.Snapshot()
	return func(ctx context.Context, _ Progress) (func(), error) {
		earlier, err := state.Load()
		if err != nil {
			return nil, err
		}
		earlier.Align(present)
		return func() {
			_ = s.Saver.Flush() // a failure shows, and undo still has the present state
			s.Saver.stateKept = time.Time{}
			clear(s.Pages.selected)
			s.History.commit("Go back to an earlier state", s.Pages.project.Restore(earlier))
			done()
		}, ctx.Err()
	}
}
