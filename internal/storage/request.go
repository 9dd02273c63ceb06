package storage

import (
	"context"
	"runtime/debug"
	"slices"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/grow"
)

// A read belongs to the File, and not to the call that began it. Calls that want the same records share a request,
// and wait for it alike. A call's deadline ends only its own wait, since it says nothing about the store.
//
// The only sign that a read hangs is that it takes long. Once a read is overdue, one of the waiting calls
// begins another, and the first to succeed serves them all. Each further read is given twice as long, so a
// store that is merely slow gets few extra reads.
//
// A reader that takes a context runs in a goroutine of its own, under a context that has the values of the call
// that began the read, but not its deadline. A request keeps only its oldest read and its newest, and cancels them
// when its last call leaves. A plain io.ReaderAt cannot be cancelled, so it runs in the goroutine of that call.

const (
	// A read is overdue after patience times as long as recent reads suggest, but not before leastPatience. The
	// time that further reads are given doubles at most mostDoublings times, so that a File notices the
	// end of an outage.
	patience      = 4
	mostDoublings = 6

	// The last call to leave a request waits for the reads that it cancels, but for at most
	// leastPatience/cancelShare.
	cancelShare = 10
)

// leastPatience is a variable only for the sake of tests.
var leastPatience = time.Second

// A request stands for the records from first to end-1, and tracks the calls that wait for those records and
// the reads that fetch them. File.mu guards the fields that change.
type request struct {
	first, end int
	next       *request // in File.shared

	joined  int // how many calls have joined; the nth to join has the number n
	waiting int // how many of those have not left

	begun   int       // how many reads have begun
	overdue time.Time // when the next may begin
	running []*read   // those in goroutines of their own, from the oldest on, unless they have been dropped

	outcome *read         // the read that ended the request, by success or failure
	ended   chan struct{} // closed when outcome is set; nil until a call needs it
}

// A read is one call of the reader.
type read struct {
	caller int // the number, from request.join, of the call that began the read

	data     []byte
	held     int // the bytes of heap that data occupies
	err      error
	panicked *remotePanic

	// These are for a read in a goroutine of its own.
	cancel   context.CancelFunc
	returned chan struct{}
}

// A readTime is how long a read of so many records took.
type readTime struct {
	records int
	took    time.Duration
}

// join counts one more call that waits for r, and returns its number. The call must later leave. The caller holds
// File.mu if r is shared.
func (r *request) join() (caller int) {
	r.joined++
	r.waiting++
	return r.joined
}

// await returns the read that ended r, which may have failed, or else the error of ctx.
func (f *File[K]) await(ctx context.Context, r *request, caller int) (*read, error) {
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.mu.Lock()
		if outcome := r.outcome; outcome != nil {
			f.mu.Unlock()
			return f.deliver(ctx, r, outcome, caller), nil
		}
		if now := time.Now(); !now.Before(r.overdue) {
			r.overdue = now.Add(f.timeFor(r.end-r.first) << min(r.begun, mostDoublings))
			r.begun++
			own := &read{caller: caller}
			if !f.takesContext {
				f.mu.Unlock()
				f.perform(ctx, r, own, now)
				return own, nil
			}
			f.launch(ctx, r, own, now)
		}
		if r.ended == nil {
			r.ended = make(chan struct{})
		}
		ended := r.ended
		timer := time.NewTimer(time.Until(r.overdue))
		f.mu.Unlock()

		select {
		case <-ended:
		case <-timer.C:
		case <-ctx.Done():
		}
		timer.Stop()
	}
}

// timeFor returns how long a read of the given number of records may take before it is overdue. It scales the
// time of each recent read up to that number of records, and takes the median. The caller holds f.mu.
func (f *File[K]) timeFor(records int) time.Duration {
	var estimates [len(f.readTimes)]time.Duration
	for i, recent := range f.readTimes {
		estimates[i] = recent.took * time.Duration(max(records/max(recent.records, 1), 1))
	}
	slices.Sort(estimates[:])
	return max(leastPatience, patience*estimates[len(estimates)/2])
}

// launch starts own in a goroutine. The caller holds f.mu.
func (f *File[K]) launch(ctx context.Context, r *request, own *read, start time.Time) {
	if len(r.running) > 1 { // the oldest stays, since it is the nearest to its end if the store is merely slow
		r.running[1].cancel()
		r.running = r.running[:1]
	}
	r.running = append(r.running, own)
	ctx, own.cancel = context.WithCancel(context.WithoutCancel(ctx))
	own.returned = make(chan struct{})
	go func() {
		defer close(own.returned)
		defer own.cancel()
		f.perform(ctx, r, own, start)
	}()
}

// perform makes the read, and reports to r how it went, even if the reader panics.
func (f *File[K]) perform(ctx context.Context, r *request, own *read, start time.Time) {
	own.err = errPanicked
	defer func() {
		if f.takesContext {
			if value := recover(); value != nil {
				own.panicked = &remotePanic{value, debug.Stack()}
			}
		}
		f.finish(r, own, time.Since(start))
	}()
	own.data, own.held = grow.Allocate[byte]((r.end - r.first) * f.RecordBytes)
	own.err = f.read(ctx, own.data, r.first)
}

// finish makes own, a read that has returned, the outcome of r. But if own failed while an older read is
// still running, finish ignores it, so that a repeated read never fails a call that would have succeeded.
func (f *File[K]) finish(r *request, own *read, took time.Duration) {
	f.mu.Lock()
	defer f.mu.Unlock()
	olderRuns := len(r.running) > 0 && r.running[0] != own
	if i := slices.Index(r.running, own); i >= 0 {
		r.running = slices.Delete(r.running, i, i+1)
	}
	if own.err == nil {
		f.noteTime(readTime{r.end - r.first, took})
	}
	if r.outcome != nil || own.err != nil && own.panicked == nil && olderRuns {
		return
	}
	r.outcome = own
	if r.ended != nil {
		close(r.ended)
	}
	for _, other := range r.running {
		other.cancel()
	}
	if own.err != nil {
		f.unshare(r)
	}
}

// noteTime records the time of a read that has succeeded. The caller holds f.mu.
func (f *File[K]) noteTime(t readTime) {
	times := &f.readTimes
	if times[0].records == 0 { // the first read stands for all
		times[0] = t
		times[1] = t
	}
	copy(times[1:], times[:])
	times[0] = t
}

// deliver returns outcome to a call. If the call began that read and the reader panicked, deliver panics.
func (f *File[K]) deliver(ctx context.Context, r *request, outcome *read, caller int) *read {
	if outcome.panicked != nil && outcome.caller == caller {
		// A panic cannot carry its stack to another goroutine. Reading again here gives the caller the same
		// panic, with a stack that names the function at fault.
		_ = f.read(ctx, outcome.data, r.first)
		panic(outcome.panicked)
	}
	return outcome
}

// leave counts one call fewer that waits for r. The last one cancels the reads that are still running.
func (f *File[K]) leave(r *request) {
	f.mu.Lock()
	r.waiting--
	var running []*read
	if r.waiting == 0 {
		running = slices.Clone(r.running)
	}
	if r.waiting == 0 || r.outcome != nil {
		f.unshare(r)
	}
	f.mu.Unlock()
	if len(running) == 0 {
		return
	}
	for _, read := range running {
		read.cancel()
	}
	timer := time.NewTimer(leastPatience / cancelShare)
	defer timer.Stop()
	for _, read := range running {
		select {
		case <-read.returned:
		case <-timer.C:
			return
		}
	}
}

// readAlone returns the records from first to end-1, from a request that no other call shares.
func (f *File[K]) readAlone(ctx context.Context, first, end int) (*read, error) {
	r := &request{first: first, end: end}
	caller := r.join()
	defer f.leave(r)
	outcome, err := f.await(ctx, r, caller)
	if err != nil {
		return nil, err
	}
	return outcome, outcome.err
}
