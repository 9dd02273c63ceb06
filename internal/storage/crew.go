package storage

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// A crew is the goroutines of one batch. Each makes one read at a time.
type crew[K order.Key] struct {
	file *File[K]
	stop context.CancelFunc
	hits chan hit // closed by the last worker

	mu       sync.Mutex
	waiting  []task[K]
	workers  int
	err      error
	panicked *workerPanic
	fatal    task[K] // whose step panicked
}

// runCrew finishes t. It passes the hits to found in the caller's goroutine, unless that is nil.
func (f *File[K]) runCrew(ctx context.Context, t task[K], found func(hit)) error {
	if len(t.queries) == 0 {
		return nil
	}
	shared, stop := context.WithCancel(ctx)
	c := &crew[K]{file: f, stop: stop, hits: make(chan hit)}
	defer func() {
		// If found has panicked, there are still workers to stop.
		for stop(); ; {
			if _, open := <-c.hits; !open {
				return
			}
		}
	}()
	if found != nil {
		t.report = func(h hit) { c.hits <- h }
	}
	c.add(shared, t)
	skipped := false
	for h := range c.hits {
		if skipped = skipped || shared.Err() != nil; !skipped {
			found(h)
		}
	}
	switch {
	case c.panicked != nil:
		// A panic cannot carry its stack to another goroutine. Taking the step again here gives
		// the caller the same value, and a stack that names the function at fault.
		c.fatal.report = nil
		_, _, _ = f.step(ctx, c.fatal)
		panic(c.panicked)
	case c.err == nil && skipped:
		return ctx.Err()
	}
	return c.err
}

// A workerPanic stands for a panic that did not happen again.
type workerPanic struct {
	value any
	stack []byte
}

func (p *workerPanic) Error() string {
	return fmt.Sprintf("%v\n\nhybridsearch: that panic was in a goroutine of a batch:\n%s", p.value, p.stack)
}

func (p *workerPanic) Unwrap() error {
	err, _ := p.value.(error)
	return err
}

// add gives t to a new goroutine, or leaves it for the first that is free.
func (c *crew[K]) add(ctx context.Context, t task[K]) {
	if len(t.queries) == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.workers == c.file.Parallel {
		c.waiting = append(c.waiting, t)
		return
	}
	c.workers++
	go c.work(ctx, t)
}

func (c *crew[K]) work(ctx context.Context, t task[K]) {
	err := errPanicked
	defer func() {
		if err != nil {
			c.fail(err, recover(), t)
			c.next()
		}
	}()
	for len(t.queries) > 0 {
		left, right, stepErr := c.file.step(ctx, t)
		if stepErr != nil {
			err = stepErr
			return
		}
		if c.add(ctx, right); len(left.queries) == 0 {
			left = c.next()
		}
		t = left
	}
	err = nil
}

// next returns the task that has waited longest. If it has no queries, the worker has left.
func (c *crew[K]) next() (t task[K]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.waiting) > 0 && c.err == nil {
		t, c.waiting[0] = c.waiting[0], t
		c.waiting = c.waiting[1:]
	} else if c.workers--; c.workers == 0 {
		close(c.hits)
	}
	return t
}

// fail keeps the first error and the first panic, and stops the other goroutines.
func (c *crew[K]) fail(err error, panicked any, t task[K]) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil {
		c.err = err
	}
	if c.panicked == nil && panicked != nil {
		c.panicked, c.fatal = &workerPanic{panicked, debug.Stack()}, t
	}
	c.stop()
}
