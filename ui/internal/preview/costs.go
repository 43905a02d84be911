package preview

import (
	"fmt"
	"slices"
	"time"

	"inklift/app/recipe"
	"inklift/processing/cleanup"
)

// exactWait is the longest that a request waits for the exact page before a draft is made.
const exactWait = 40 * time.Millisecond

// change is what a request alters since the last exact page. Equal changes
// cost about the same, since they recompute the same stages.
type change struct {
	name        string
	firstWait   time.Duration // for the exact page, while its cost is unknown
	longestWait time.Duration
}

func changeTo(r Request, exact *Frame) change {
	if exact == nil {
		return change{"page", exactWait, exactWait}
	}
	was, now := exact.Request.Recipe, r.Recipe
	var keys []string
	// A draft hides the clean-up and makes the network's ink bolder, and both are quick to redo.
	misleads := true
	for _, s := range now.Settings() {
		if was.Values.Has(s) != now.Values.Has(s) || was.Values[s.Key] != now.Values[s.Key] {
			keys = append(keys, s.Key)
			misleads = misleads && (slices.Contains(cleanup.Settings, s) || exact.Result.Likelihood != nil && slices.Contains(was.Method.Settings, s))
		}
	}
	parts := was.Differs(now)
	name := fmt.Sprint(was.Method.Name, now.Method.Name, keys, parts, r.Stages)
	switch {
	case parts&(recipe.Look|recipe.Layout) == 0:
		return change{name, exactWait, exactWait}
	case misleads && len(keys) > 0 && was.Method == now.Method && parts&recipe.Layout == 0:
		return change{name, exactWait / 2, exactWait}
	}
	return change{name, 0, exactWait / 2}
}

// redoesStages reports whether most of the page's pictures may be made anew.
func (c change) redoesStages() bool { return c.firstWait == 0 }

// costs holds how long the exact page last took after each change.
type costs map[change]time.Duration

// patience returns how long to wait for the exact page, or 0 to make a draft at once.
func (c costs) patience(with change) time.Duration {
	cost, known := c[with]
	switch {
	case !known:
		return with.firstWait
	case cost > with.longestWait*2/3: // with a margin, as waiting in vain is the slowest answer
		return 0
	}
	return min(with.longestWait, 2*cost+exactWait/4) // it may have been quick only because it left the page as it was
}
