// Package cache keeps the latest output of each stage of a computation, so that a
// change recomputes only what depends on it.
package cache

import (
	"context"
	"reflect"
	"sync"
)

// Store holds one output for each stage, which keeps memory flat. The zero value is
// ready, and safe for concurrent use.
type Store struct {
	lock    sync.Mutex
	entries map[any]entry
}

type entry struct{ in, out any }

// None is the store that holds nothing.
var None *Store

// Stage is a function whose input is its cache key. Declare it at package level,
// where it can read nothing else. Pointers compare by identity, so neither what the
// input points to nor the output may change.
type Stage[In comparable, Out any] struct {
	compute func(context.Context, In) (Out, error)
}

// NewStage returns the stage of a function.
func NewStage[In comparable, Out any](compute func(context.Context, In) (Out, error)) *Stage[In, Out] {
	return &Stage[In, Out]{compute}
}

// Run returns the store's output if it came from the same input, and otherwise
// computes it. A failure is not kept.
func (s *Stage[In, Out]) Run(ctx context.Context, store *Store, in In) (Out, error) {
	return s.run(store, in, func() (Out, error) { return s.compute(ctx, in) })
}

func (s *Stage[In, Out]) run(store *Store, in In, compute func() (Out, error)) (Out, error) {
	if store == None {
		return compute()
	}
	store.lock.Lock()
	last := store.entries[s]
	store.lock.Unlock()
	if last.in == any(in) {
		return last.out.(Out), nil
	}
	out, err := compute()
	if err == nil {
		store.lock.Lock()
		defer store.lock.Unlock()
		store.put(s, entry{in, out})
	}
	return out, err
}

// Offer keeps an output that was computed elsewhere, unless the store has one for
// that input already. It returns the one that is kept.
func (s *Stage[In, Out]) Offer(store *Store, in In, out Out) Out {
	kept, _ := s.run(store, in, func() (Out, error) { return out, nil })
	return kept
}

// After returns the store for the stages that follow from an input. Another input of
// that type empties it at once, so that old outputs are not held while their
// successors are made.
func After[In comparable](store *Store, in In) (after *Store, emptied bool) {
	return store.inner(reflect.TypeFor[In](), in)
}

// For returns a store of its own for each key, for stages that run on several things.
func For[Key comparable](store *Store, key Key) *Store {
	own, _ := store.inner(key, key)
	return own
}

func (s *Store) inner(slot, key any) (inner *Store, made bool) {
	if s == None {
		return None, false
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if made = s.entries[slot].in != key; made {
		s.put(slot, entry{key, new(Store)})
	}
	return s.entries[slot].out.(*Store), made
}

func (s *Store) put(slot any, e entry) {
	if s.entries == nil {
		s.entries = map[any]entry{}
	}
	s.entries[slot] = e
}
