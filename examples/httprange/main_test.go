package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch"
)

func Example() {
	if err := run(os.Stdout, nil); err != nil {
		fmt.Println(err)
	}
	// Output:
	// "secret123" has been seen 123 times
	// "correct horse" has been seen 0 times
}

var (
	ctx  = context.Background()
	data = madeUpFile(50_000)
	good = serve(data, `"1"`)
)

// A site is a server whose handler a test can change.
type site struct {
	*httptest.Server
	handler atomic.Pointer[http.HandlerFunc]
}

func newSite(t *testing.T, h http.HandlerFunc) *site {
	s := new(site)
	s.set(h)
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*s.handler.Load())(w, r) }))
	t.Cleanup(s.Close)
	return s
}

func (s *site) set(h http.HandlerFunc) { s.handler.Store(&h) }

// openThen opens the good file, and then serves it with h.
func openThen(t *testing.T, h http.HandlerFunc) (*hybridsearch.File[string], *site) {
	s := newSite(t, good)
	f, err := openHashes(ctx, s.Client(), s.URL)
	require.NoError(t, err)
	s.set(h)
	return f, s
}

func without(header string, h http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del(header)
		h(w, r)
	}
}

func drop(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

func TestItIsAReaderAt(t *testing.T) {
	s := newSite(t, serve(data[:60], `"1"`))
	r, err := Open(ctx, s.Client(), s.URL)
	require.NoError(t, err)
	require.NoError(t, iotest.TestReader(io.NewSectionReader(r, 0, 60), data[:60]))
	n, err := r.ReadAt(make([]byte, 20), 50)
	assert.Equal(t, 10, n)
	assert.Equal(t, io.EOF, err)
	_, err = r.ReadAt(make([]byte, 1), -1)
	assert.ErrorContains(t, err, "negative")
}

func TestOpenRefusesWhatItCannotTrust(t *testing.T) {
	for want, h := range map[string]http.HandlerFunc{
		ErrNoRanges.Error(): without("Range", good),
		"no strong ETag":    serve(data, `W/"1"`),
		"Content-Encoding":  func(w http.ResponseWriter, r *http.Request) { w.Header().Set("Content-Encoding", "gzip"); good(w, r) },
		"its size":          partial(1, "*"),
		"404":               http.NotFound,
		"not a whole":       serve(data[1:], `"1"`),
	} {
		s := newSite(t, h)
		_, err := openHashes(ctx, s.Client(), s.URL)
		assert.ErrorContains(t, err, want)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		h    http.HandlerFunc
		want error
	}{
		{serve(data, `"2"`), ErrChanged},
		{without("If-Match", serve(data, `"2"`)), ErrChanged},
		{without("If-Match", serve(data[:24], `"2"`)), ErrChanged},
		{without("Range", good), ErrNoRanges},
		{func(w http.ResponseWriter, r *http.Request) { r.Header.Set("Range", "bytes=1-70000"); good(w, r) }, ErrNoRanges},
		{func(w http.ResponseWriter, r *http.Request) { good(halfWriter{w}, r) }, io.ErrUnexpectedEOF},
	} {
		f, _ := openThen(t, c.h)
		_, err := timesSeen(ctx, f, []string{"secret1"})
		require.ErrorIs(t, err, c.want)
	}

	f, _ := openThen(t, drop)
	_, err := timesSeen(ctx, f, []string{"secret1"})
	require.ErrorAs(t, err, new(*url.Error))
}

// A halfWriter drops its connection in the middle of the body.
type halfWriter struct{ http.ResponseWriter }

func (w halfWriter) Write(p []byte) (int, error) {
	_, _ = w.ResponseWriter.Write(p[:len(p)/2])
	w.ResponseWriter.(http.Flusher).Flush()
	panic(http.ErrAbortHandler)
}

func TestAStallEndsAtTheDeadline(t *testing.T) {
	f, s := openThen(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	short, cancel := context.WithTimeout(ctx, 30*time.Millisecond)
	defer cancel()
	_, err := timesSeen(short, f, []string{"secret1"})
	require.ErrorIs(t, err, context.DeadlineExceeded)

	s.set(good)
	counts, err := timesSeen(ctx, f, []string{"secret1"})
	require.NoError(t, err)
	assert.Equal(t, []uint32{1}, counts)
}

func TestManyCallersOnAPoorConnection(t *testing.T) {
	var requests atomic.Int64
	f, _ := openThen(t, func(w http.ResponseWriter, r *http.Request) {
		switch n := requests.Add(1); n % 7 {
		case 1:
			<-r.Context().Done()
		case 3:
			drop(w, r)
		case 5:
			good(halfWriter{w}, r)
		default:
			time.Sleep(time.Duration(n%3) * time.Millisecond)
			good(w, r)
		}
	})
	var wg sync.WaitGroup
	for i := range 20 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			var counts []uint32
			err := errors.New("not tried")
			for try := 0; err != nil && try < 200; try++ {
				short, cancel := context.WithTimeout(ctx, time.Duration(50+10*try)*time.Millisecond)
				counts, err = timesSeen(short, f, []string{fmt.Sprint("secret", i+1), "none", fmt.Sprint("secret", 1000*i+7)})
				cancel()
			}
			assert.NoError(t, err)
			assert.Equal(t, []uint32{uint32(i + 1), 0, uint32(1000*i + 7)}, counts)
		}()
	}
	wg.Wait()
	assert.Greater(t, requests.Load(), int64(7), "some kind of fault never came")
}

// partial sends no more than most bytes of a range, and gives size as the size of the file.
func partial(most int, size string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var first, last int
		_, _ = fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-%d", &first, &last)
		last = min(last, first+most-1)
		w.Header().Set("ETag", `"1"`)
		w.Header().Set("Content-Range", fmt.Sprintf("bytes %d-%d/%s", first, last, size))
		w.WriteHeader(http.StatusPartialContent)
		_, _ = w.Write(data[first : last+1])
	}
}

func TestRepliesThatTheStandardAllows(t *testing.T) {
	for _, h := range []http.HandlerFunc{partial(10_000, fmt.Sprint(len(data))), partial(len(data), "*")} {
		f, _ := openThen(t, h)
		counts, err := timesSeen(ctx, f, []string{"secret7"})
		require.NoError(t, err)
		assert.Equal(t, []uint32{7}, counts)
	}

	small := serve(madeUpFile(9), `"1"`)
	s := newSite(t, small)
	f, err := openHashes(ctx, s.Client(), s.URL)
	require.NoError(t, err)
	s.set(without("Range", small))
	counts, err := timesSeen(ctx, f, []string{"secret7"})
	require.NoError(t, err)
	assert.Equal(t, []uint32{7}, counts)
}

func TestErrorsKeepSecrets(t *testing.T) {
	t.Parallel()
	redirect := func(to string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", to)
			w.WriteHeader(http.StatusFound)
		}
	}
	raw := func(reply string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			if conn, _, err := w.(http.Hijacker).Hijack(); assert.NoError(t, err) {
				fmt.Fprint(conn, reply+"\r\nContent-Length: 0\r\n\r\n")
				_ = conn.Close()
			}
		}
	}
	var wg sync.WaitGroup
	check := func(address string) {
		wg.Add(1)
		go func() { // each may take all its tries
			defer wg.Done()
			r, err := Open(ctx, NewClient(), address)
			assert.Error(t, err)
			assertKeepsSecrets(t, r, err)
		}()
	}
	for _, h := range []http.HandlerFunc{
		http.NotFound, drop, serve(data, `W/"1"`), redirect("/loop?sig=hush"), redirect("/%zz?sig=hush"), redirect("hush://hush"),
		raw("HTTP/1.1 302 Found\r\nLocation: /\x01?sig=hush"), raw("HTTP/1.1 403 \x1b[2J/hush is forbidden"), raw("hush"),
	} {
		check(strings.Replace(newSite(t, h).URL, "//", "//hush:hush@", 1) + "/hush/keys?sig=hush#hush")
	}
	// The digits and the slash of this password pass for a port and a path.
	check(newSite(t, http.NotFound).URL + "/hush@example.invalid/keys")
	for _, malformed := range []string{"http://me:hush/keys", "me:hush@keys", "http://me:hush@/%zz"} {
		check(malformed)
	}
	wg.Wait()

	s := newSite(t, good)
	r, err := Open(ctx, s.Client(), s.URL+"/hush")
	require.NoError(t, err)
	assertKeepsSecrets(t, r, reflect.ValueOf(r).Elem())
}

func assertKeepsSecrets(t *testing.T, values ...any) {
	for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q"} {
		assert.NotRegexp(t, "hush|127\\.0\\.0\\.1|\x1b", fmt.Sprintf(verb, values))
	}
}
