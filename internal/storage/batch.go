package storage

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/hybridsearch/hybridsearch/internal/order"
)

// SearchBatch appends to dst the first position of each key. With an error, it has
// written nothing.
func (f *File[K]) SearchBatch(ctx context.Context, dst []int, keys []K) ([]int, error) {
	queries := make([]query[K], len(keys))
	for j, key := range keys {
		queries[j] = query[K]{key: key, place: j}
	}
	slices.SortFunc(queries, func(a, b query[K]) int { return cmp.Compare(a.key, b.key) })

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	c := crew[K]{file: f, stop: stop, idle: f.Parallel}
	c.add(ctx, f.newTask(queries))
	c.workers.Wait()
	if c.panicked != nil {
		panic(c.panicked)
	}
	if c.err != nil {
		return dst, c.err
	}

	n := len(dst)
	dst = slices.Grow(dst, len(keys))[:n+len(keys)]
	for _, q := range queries {
		dst[n+q.place] = q.position
	}
	return dst, nil
}

// A crew is the goroutines of one batch. Each makes one read at a time.
type crew[K order.Number] struct {
	file    *File[K]
	stop    context.CancelFunc
	workers sync.WaitGroup

	mu       sync.Mutex
	waiting  []task[K]
	idle     int // how many more goroutines may start
	err      error
	panicked any // what the reader or the key function panicked with, for the caller's goroutine
}

// add gives t to a new goroutine, or leaves it for the first that is free.
func (c *crew[K]) add(ctx context.Context, t task[K]) {
	if len(t.queries) == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.waiting = append(c.waiting, t)
	if c.idle > 0 {
		c.idle--
		c.workers.Add(1)
		go c.work(ctx)
	}
}

// next returns the task that has waited longest. Without one, the goroutine must end.
func (c *crew[K]) next() (t task[K], ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.waiting) == 0 || c.err != nil {
		c.idle++
		return t, false
	}
	t, c.waiting = c.waiting[0], c.waiting[1:]
	return t, true
}

func (c *crew[K]) work(ctx context.Context) {
	defer c.workers.Done()
	err := errPanicked
	defer func() { c.fail(err, recover()) }()
	err = c.drain(ctx)
}

func (c *crew[K]) drain(ctx context.Context) (err error) {
	for t, ok := c.next(); ok; t, ok = c.next() {
		for len(t.queries) > 0 {
			var other task[K]
			if t, other, err = c.file.step(ctx, t); err != nil {
				return err
			}
			c.add(ctx, other)
		}
	}
	return nil
}

// fail keeps the first error, if this is one, and stops the other goroutines.
func (c *crew[K]) fail(err error, panicked any) {
	if err == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil {
		c.err = err
	}
	if c.panicked == nil {
		c.panicked = panicked
	}
	c.stop()
}
