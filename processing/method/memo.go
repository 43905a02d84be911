package method

import "sync"

// Memo remembers the latest result of each named step, so that a change
// recomputes only what depends on it. It holds one result a step, which keeps
// memory flat. The zero value is ready, and safe for concurrent use.
type Memo struct {
	lock  sync.Mutex
	steps map[string]remembered
}

type remembered struct{ key, value any }

// Remember returns the step's last result if key is the same as then, and
// otherwise computes it. The key must hold everything that the result depends
// on. A nil memo remembers nothing, and no memo remembers a failure.
func Remember[K comparable, V any](memo *Memo, step string, key K, compute func() (V, error)) (V, error) {
	if memo == nil {
		return compute()
	}
	memo.lock.Lock()
	last, found := memo.steps[step]
	memo.lock.Unlock()
	if value, ok := last.value.(V); found && ok && last.key == any(key) {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	memo.lock.Lock()
	defer memo.lock.Unlock()
	if memo.steps == nil {
		memo.steps = map[string]remembered{}
	}
	memo.steps[step] = remembered{key, value}
	return value, nil
}
