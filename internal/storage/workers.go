package storage

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// workers is the goroutines of one batch. Each makes one read at a time.
type workers[K order.Key] struct {
	file *File[K]
	stop context.CancelFunc
	hits chan hit // closed by the last worker

	mu       sync.Mutex
	waiting  []task[K]
	running  int
	err      error
	panicked *remotePanic
	fatal    task[K] // whose step panicked
}

// runWorkers finishes t. It passes the hits to found in the caller's goroutine, unless that is nil.
func (f *File[K]) runWorkers(ctx context.Context, t task[K], found func(hit)) error {
	if len(t.queries) == 0 {
		return nil
	}
	shared, stop := context.WithCancel(ctx)
	w := &workers[K]{file: f, stop: stop, hits: make(chan hit)}
	defer func() {
		// If found has panicked, there are still workers to stop.
		stop()
		for range w.hits { //nolint:revive // the hits are dropped
		}
	}()
	var cutShort atomic.Bool // whether a hit may have been dropped because shared was cancelled
	if found != nil {
		t.report = func(h hit) bool {
			w.hits <- h
			if shared.Err() != nil {
				cutShort.Store(true)
				return false
			}
			return true
		}
	}
	w.add(shared, t)
	for h := range w.hits {
		if shared.Err() == nil {
			found(h)
		} else {
			cutShort.Store(true)
		}
	}
	switch {
	case w.panicked != nil:
		// A panic cannot carry its stack to another goroutine. Repeating the step here gives the
		// caller the same panic, with a stack that names the function at fault.
		w.fatal.report = nil
		_, _ = f.step(ctx, w.fatal)
		panic(w.panicked)
	case w.err == nil && cutShort.Load():
		return ctx.Err()
	}
	return w.err
}

// errPanicked is the error of a worker or a read that has panicked, or has called runtime.Goexit.
var errPanicked = errors.New("hybridsearch: the reader or the key function panicked in another goroutine")

// A remotePanic is a panic from a goroutine of the File, which did not happen again when the caller repeated the work.
type remotePanic struct {
	value any
	stack []byte
}

func (p *remotePanic) Error() string {
	return fmt.Sprintf("%v\n\nhybridsearch: that panic was in a goroutine of a File:\n%s", p.value, p.stack)
}

func (p *remotePanic) Unwrap() error {
	err, _ := p.value.(error)
	return err
}

// add gives t to a new goroutine, or leaves it for the first that is free.
func (w *workers[K]) add(ctx context.Context, t task[K]) {
	if len(t.queries) == 0 {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.running == w.file.Parallel {
		w.waiting = append(w.waiting, t)
		return
	}
	w.running++
	go w.work(ctx, t)
}

func (w *workers[K]) work(ctx context.Context, t task[K]) {
	err := errPanicked
	defer func() {
		if err != nil {
			w.fail(err, recover(), t)
			w.next()
		}
	}()
	for len(t.queries) > 0 {
		rest, stepErr := w.file.step(ctx, t)
		if stepErr != nil {
			err = stepErr
			return
		}
		w.add(ctx, rest[1])
		t = rest[0]
		if len(t.queries) == 0 {
			t = w.next()
		}
	}
	err = nil
}

// next returns the task that has waited longest. If there is none, or the batch has failed, next counts the
// worker as stopped, and returns a task with no queries.
func (w *workers[K]) next() (t task[K]) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.waiting) > 0 && w.err == nil {
		t = w.waiting[0]
		w.waiting[0] = task[K]{}
		w.waiting = w.waiting[1:]
		return t
	}
	w.running--
	if w.running == 0 {
		close(w.hits)
	}
	return t
}

// fail keeps the first error and the first panic, and stops the other goroutines.
func (w *workers[K]) fail(err error, panicked any, t task[K]) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.err == nil {
		w.err = err
	}
	if w.panicked == nil && panicked != nil {
		w.panicked = &remotePanic{panicked, debug.Stack()}
		w.fatal = t
	}
	w.stop()
}
