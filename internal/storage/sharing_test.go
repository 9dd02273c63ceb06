package storage_test

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	hs "github.com/hybridsearch/hybridsearch"
	"github.com/hybridsearch/hybridsearch/internal/storage"
	"github.com/hybridsearch/hybridsearch/internal/testkit"
)

// This file tests how calls share reads. The tests decide when every read ends, and none fails if the process
// pauses: no read is overdue unless a test asks for that, and those tests set no upper limit to any time.

var realPatience = *storage.LeastPatience

func TestMain(m *testing.M) {
	*storage.LeastPatience = time.Hour
	os.Exit(m.Run())
}

// overdueAfter sets the least time after which a read is overdue, for one test.
func overdueAfter(t *testing.T, patience time.Duration) {
	*storage.LeastPatience = patience
	t.Cleanup(func() { *storage.LeastPatience = time.Hour })
}

// A stage is a File of one block, whose reads wait for the test.
type stage struct {
	testkit.Disk
	f       *hs.File[int]
	reads   chan stagedRead // each read sends when it starts
	waiting chan bool       // each call sends when it starts to wait
}

// A stagedRead ends with what the test sends to outcome, or else when its context ends.
type stagedRead struct {
	ctx     context.Context
	outcome chan error
}

// A contextStage has ReadAtContext.
type contextStage struct{ *stage }

func newStage(t *testing.T, takesContext bool) *stage {
	s := &stage{reads: make(chan stagedRead, 100), waiting: make(chan bool, 10_000)}
	s.Records = 100
	s.f = fileOn(t, readerFunc(s.readAt), s.Records, hs.FileConfig{})
	if takesContext {
		s.f = fileOn(t, contextStage{s}, s.Records, hs.FileConfig{})
	}
	return s
}

func (s *stage) readAt(p []byte, offset int64) (int, error) {
	return contextStage{s}.ReadAtContext(ctx, p, offset)
}

func (s contextStage) ReadAtContext(ctx context.Context, p []byte, offset int64) (int, error) {
	read := stagedRead{ctx, make(chan error, 1)}
	s.reads <- read
	select {
	case err := <-read.outcome:
		if err != nil {
			return 0, err
		}
		return s.ReadAt(p, offset)
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

// begin starts a call that finds no read to wait for, and returns where its error will come, and its read.
func (s *stage) begin(ctx context.Context) (<-chan error, stagedRead) {
	return startRecord(ctx, s.f), <-s.reads
}

// join starts a call, and returns once that waits.
func (s *stage) join(ctx context.Context) <-chan error {
	result := startRecord(watchedContext{ctx, s.waiting}, s.f)
	<-s.waiting
	return result
}

// startRecord calls Record in a goroutine, and returns where its error will come.
func startRecord(ctx context.Context, f *hs.File[int]) <-chan error {
	result := make(chan error, 1)
	go func() {
		_, err := f.Record(ctx, nil, 7)
		result <- err
	}()
	return result
}

// A watchedContext tells when its caller has begun to wait.
type watchedContext struct {
	context.Context
	waiting chan<- bool
}

func (c watchedContext) Done() <-chan struct{} {
	c.waiting <- true
	return c.Context.Done()
}

func withEachReader(t *testing.T, test func(*testing.T, *stage)) {
	t.Run("ReadAt", func(t *testing.T) { test(t, newStage(t, false)) })
	t.Run("ReadAtContext", func(t *testing.T) { test(t, newStage(t, true)) })
}

// The call that began the read gives up, and so do a hundred others. None of that is a sign that the read hangs.
func TestCallsThatGiveUpCauseNoRead(t *testing.T) {
	withEachReader(t, func(t *testing.T, s *stage) {
		firstCtx, cancelFirst := context.WithCancel(ctx)
		first, read := s.begin(firstCtx)
		patient := s.join(ctx)
		cancelFirst()
		for range 100 {
			hastyCtx, cancel := context.WithCancel(ctx)
			hasty := s.join(hastyCtx)
			cancel()
			require.ErrorIs(t, <-hasty, context.Canceled)
		}
		late := s.join(ctx)
		require.NoError(t, read.ctx.Err())
		read.outcome <- nil
		require.NoError(t, <-patient)
		require.NoError(t, <-late)
		<-first
		assert.Empty(t, s.reads)
	})
}

type valueKey struct{}

func TestAReadHasTheValuesOfItsCallAndIsCancelledByTheLastToLeave(t *testing.T) {
	s := newStage(t, true)
	firstCtx, cancelFirst := context.WithTimeout(context.WithValue(ctx, valueKey{}, 7), time.Hour)
	secondCtx, cancelSecond := context.WithCancel(ctx)
	first, read := s.begin(firstCtx)
	second := s.join(secondCtx)
	_, hasDeadline := read.ctx.Deadline()
	assert.False(t, hasDeadline)
	assert.Equal(t, 7, read.ctx.Value(valueKey{}))

	cancelFirst()
	require.ErrorIs(t, <-first, context.Canceled)
	require.NoError(t, read.ctx.Err())
	cancelSecond()
	require.ErrorIs(t, <-second, context.Canceled)
	require.Error(t, read.ctx.Err())

	third, read := s.begin(ctx)
	read.outcome <- nil
	require.NoError(t, <-third)
}

func TestAnErrorGoesOnlyToTheCallThatRead(t *testing.T) {
	withEachReader(t, func(t *testing.T, s *stage) {
		first, read := s.begin(ctx)
		var others []<-chan error
		for range 5 {
			others = append(others, s.join(ctx))
		}
		read.outcome <- errBroken
		require.ErrorIs(t, <-first, errBroken)

		(<-s.reads).outcome <- nil
		for _, result := range others {
			require.NoError(t, <-result)
		}
		assert.Empty(t, s.reads, "those that are left share one read")
	})
}

// Each read fails, and one of the calls that waited for it reads next. Without a limit, the last would wait for all.
func TestACallReadsForItselfAfterTwoFailures(t *testing.T) {
	s := newStage(t, false)
	first, read := s.begin(ctx)
	results := []<-chan error{first}
	for range 4 {
		results = append(results, s.join(ctx))
	}
	read.outcome <- errBroken
	read = <-s.reads
	for range 3 {
		<-s.waiting
	}
	read.outcome <- errBroken
	for _, read := range []stagedRead{<-s.reads, <-s.reads, <-s.reads} {
		read.outcome <- nil
	}
	failed := 0
	for _, result := range results {
		if <-result != nil {
			failed++
		}
	}
	assert.Equal(t, 2, failed)
}

func TestAHungPlainReadHoldsUpOnlyItsOwnCall(t *testing.T) {
	overdueAfter(t, 20*time.Millisecond)
	f, d := testkit.OpenFile(t, 100, identity, hs.FileConfig{})
	release := make(chan bool)
	var reads atomic.Int64
	d.Before = func(int64) error {
		if reads.Add(1) <= 2 {
			<-release
		}
		return nil
	}
	results := make(chan error)
	for i := range 60 {
		go func() {
			_, _, err := f.Search(ctx, i)
			results <- err
		}()
	}
	for answered := range 60 {
		if answered == 58 {
			close(release) // these late successes must not cache the block again
		}
		require.NoError(t, <-results)
	}
	assert.LessOrEqual(t, reads.Load(), int64(12))
}

// Nobody waits as long as the File's patience, but the read is overdue all the same.
func TestHastyCallsGetPastAHungPlainRead(t *testing.T) {
	overdueAfter(t, 100*time.Millisecond)
	f, d := testkit.OpenFile(t, 100, identity, hs.FileConfig{})
	hung := make(chan bool)
	var reads atomic.Int64
	d.Before = func(int64) error {
		if reads.Add(1) == 1 {
			hung <- true
			<-hung
		}
		return nil
	}
	first := startRecord(ctx, f)
	<-hung
	for answered := false; !answered; {
		short, cancel := context.WithTimeout(ctx, 5*time.Millisecond)
		answered = <-startRecord(short, f) == nil
		cancel()
	}
	close(hung)
	require.NoError(t, <-first)
	assert.EqualValues(t, 2, reads.Load())
}

// A onceStallingDisk has ReadAtContext. The first read that has at least the given bytes waits for the end of its context.
type onceStallingDisk struct {
	testkit.Disk
	bytes   int
	stalled atomic.Bool
}

func (d *onceStallingDisk) ReadAtContext(ctx context.Context, p []byte, offset int64) (int, error) {
	if len(p) >= d.bytes && !d.stalled.Swap(true) {
		<-ctx.Done()
		return 0, ctx.Err()
	}
	return d.ReadAt(p, offset)
}

func TestAStalledReadIsMadeAgainForTheCallThatBeganIt(t *testing.T) {
	overdueAfter(t, 20*time.Millisecond)
	batch := func(f *hs.File[int]) {
		got, err := f.SearchBatch(ctx, nil, clusters())
		require.NoError(t, err)
		assert.Equal(t, clusters(), got)
	}
	for name, c := range map[string]struct {
		bytes int
		call  func(*hs.File[int])
	}{
		"a lookup":      {1, func(f *hs.File[int]) { require.NoError(t, <-startRecord(ctx, f)) }},
		"a batch":       {1, batch},
		"a merged read": {5000, batch},
		"a scan": {5000, func(f *hs.File[int]) {
			for _, err := range f.Records(ctx, 0, 5000) {
				require.NoError(t, err)
			}
		}},
	} {
		d := &onceStallingDisk{Disk: testkit.Disk{Records: 1_000_000}, bytes: c.bytes}
		c.call(fileOn(t, d, d.Records, hs.FileConfig{}))
		assert.True(t, d.stalled.Load(), name)
	}
	assert.Equal(t, time.Second, realPatience, "as the docs say")
}

func TestASlowStoreGetsTwoReadsAtOnceAtMost(t *testing.T) {
	const patience = 5 * time.Millisecond
	overdueAfter(t, patience)
	s := newStage(t, true)
	start := time.Now()
	result, oldest := s.begin(ctx)
	newest := <-s.reads
	for range 4 {
		next := <-s.reads
		<-newest.ctx.Done()
		newest = next
	}
	assert.GreaterOrEqual(t, time.Since(start), (1+2+4+8+16)*patience)

	newest.outcome <- errBroken // which ends nothing while another read may still succeed
	<-s.reads
	require.NoError(t, oldest.ctx.Err())
	oldest.outcome <- nil
	require.NoError(t, <-result)
}

// Otherwise a store whose reads all fail slowly would always have one running, and the call would never end.
func TestTheFailureOfTheOldestReadEndsTheCall(t *testing.T) {
	overdueAfter(t, 5*time.Millisecond)
	s := newStage(t, true)
	result, first := s.begin(ctx)
	second := <-s.reads
	first.outcome <- errBroken
	require.ErrorIs(t, <-result, errBroken)
	require.Error(t, second.ctx.Err())
}

// A deafDisk has ReadAtContext, but ignores its context.
type deafDisk struct{ testkit.Disk }

func (d *deafDisk) ReadAtContext(_ context.Context, p []byte, offset int64) (int, error) {
	return d.ReadAt(p, offset)
}

func TestACallReturnsEvenIfItsReadIgnoresTheContext(t *testing.T) {
	overdueAfter(t, time.Second)
	release := make(chan bool)
	defer close(release)
	cancelled, cancel := context.WithCancel(ctx)
	d := &deafDisk{testkit.Disk{Records: 100, Before: func(int64) error {
		cancel()
		<-release
		return nil
	}}}
	require.ErrorIs(t, <-startRecord(cancelled, fileOn(t, d, d.Records, hs.FileConfig{})), context.Canceled)
}

func readerThatPanics(int64) error { panic(errBroken) }

func TestAPanicInReadAtContextReachesTheCaller(t *testing.T) {
	d := &deafDisk{testkit.Disk{Records: 10_000, Before: readerThatPanics}}
	f := fileOn(t, d, d.Records, hs.FileConfig{})
	recovered := func(call func()) (value any, stack string) {
		defer func() {
			value = recover()
			stack = string(debug.Stack())
		}()
		call()
		return nil, ""
	}
	search := func() { _, _, _ = f.Search(ctx, 1) }
	for _, call := range []func(){
		search,
		func() { _, _ = f.SearchBatch(ctx, nil, []int{1, 9000}) },
		func() { f.Records(ctx, 0, 9)(func([]byte, error) bool { return true }) },
	} {
		value, stack := recovered(call)
		assert.Equal(t, errBroken, value)
		assert.Contains(t, stack, "readerThatPanics")
	}

	var calls atomic.Int64
	d.Before = func(offset int64) error {
		if calls.Add(1) == 1 {
			return readerThatPanics(offset)
		}
		return nil
	}
	value, _ := recovered(search)
	require.ErrorIs(t, value.(error), errBroken)
	require.ErrorContains(t, value.(error), "readerThatPanics")
	require.NoError(t, <-startRecord(ctx, f))
}

func TestFailedReadsLeaveNothingBehind(t *testing.T) {
	f, d := testkit.OpenFile(t, 20_000, identity, hs.FileConfig{BlockSize: 8})
	d.Before = func(int64) error { return errBroken }
	before := testkit.Heap()
	for i := range f.Len() {
		_, err := f.Record(ctx, nil, i)
		require.ErrorIs(t, err, errBroken)
	}
	d.Reads()
	assert.Less(t, testkit.Heap()-before, 10*f.Len())
	runtime.KeepAlive(f)
}
