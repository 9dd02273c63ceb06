package main

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// This file tests the adapter against what servers do in normal running.

// failing serves the first n requests with h, and the rest well. It counts them all.
func failing(n int64, h http.HandlerFunc) (http.HandlerFunc, *atomic.Int64) {
	requests := new(atomic.Int64)
	return func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) <= n {
			h(w, r)
		} else {
			good(w, r)
		}
	}, requests
}

// openReader opens the good file, and then serves it with h.
func openReader(t *testing.T, h http.HandlerFunc) *RangeReader {
	s := newSite(t, good)
	r, err := Open(ctx, s.Client(), s.URL)
	require.NoError(t, err)
	s.set(h)
	return r
}

func status(code int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		http.Error(w, "not now", code)
	}
}

func TestARedirectDoesNotPassOnTheSignedURL(t *testing.T) {
	next := newSite(t, func(w http.ResponseWriter, r *http.Request) {
		assert.NotContains(t, fmt.Sprint(r.Header), "hush")
		good(w, r)
	})
	s := newSite(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, next.URL, http.StatusTemporaryRedirect)
	})
	asked := 0
	for _, check := range []func(*http.Request, []*http.Request) error{nil, func(*http.Request, []*http.Request) error { asked++; return nil }} {
		_, err := Open(ctx, &http.Client{CheckRedirect: check}, s.URL+"/keys?sig=hush")
		require.NoError(t, err)
	}
	assert.Equal(t, 1, asked, "the client's own policy still runs")
}

func TestPassingFaultsAreRetried(t *testing.T) {
	t.Parallel()
	faults := []http.HandlerFunc{drop, func(w http.ResponseWriter, r *http.Request) { good(halfWriter{w}, r) }}
	for _, code := range []int{408, 429, 500, 502, 503, 504} {
		faults = append(faults, status(code, ""))
	}
	for _, fault := range faults {
		h, _ := failing(2, fault)
		f, _ := openThen(t, h)
		counts, err := timesSeen(ctx, f, []string{"secret7"})
		require.NoError(t, err)
		assert.Equal(t, []uint32{7}, counts)
	}
}

func TestRetriesHaveLimits(t *testing.T) {
	t.Parallel()
	short, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	for _, c := range []struct {
		ctx        context.Context
		code       int
		retryAfter string
		requests   int64
	}{
		{ctx, 503, "", tries},
		{ctx, 403, "", 1},
		{ctx, 501, "", 1},
		{short, 429, "30", 1},
		{ctx, 429, "99999999999999999999", 1},
		{ctx, 503, time.Now().Add(time.Hour).UTC().Format(http.TimeFormat), 1},
	} {
		h, requests := failing(100, status(c.code, c.retryAfter))
		_, err := openReader(t, h).ReadAtContext(c.ctx, make([]byte, 9), 0)
		var answer *StatusError
		require.ErrorAs(t, err, &answer)
		assert.Equal(t, []int64{int64(c.code), c.requests}, []int64{int64(answer.Code), requests.Load()})
	}
}

func TestAPauseIsAsLongAsAskedUnlessTheContextEnds(t *testing.T) {
	t.Parallel()
	h, _ := failing(1, status(503, "1"))
	s, start := newSite(t, h), time.Now()
	_, err := Open(ctx, s.Client(), s.URL)
	require.NoError(t, err)
	assert.GreaterOrEqual(t, time.Since(start), time.Second)

	cancelled, cancel := context.WithCancel(ctx)
	time.AfterFunc(100*time.Millisecond, cancel)
	s.set(status(503, "50"))
	_, err = Open(cancelled, s.Client(), s.URL)
	require.ErrorIs(t, err, context.Canceled)
	assert.Less(t, time.Since(start), 40*time.Second)
}

func TestChunkedRepliesShareAConnection(t *testing.T) {
	s := newSite(t, func(w http.ResponseWriter, r *http.Request) {
		partial(len(data), fmt.Sprint(len(data)))(w, r)
		w.(http.Flusher).Flush()
		time.Sleep(5 * time.Millisecond) // the last chunk comes on its own
	})
	var opened atomic.Int64
	traced, client := httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{ConnectDone: func(string, string, error) { opened.Add(1) }}), NewClient()
	defer client.CloseIdleConnections()
	r, err := Open(traced, client, s.URL)
	require.NoError(t, err)
	for i := range int64(10) {
		_, err := r.ReadAtContext(traced, make([]byte, 10_000), 10_000*i)
		require.NoError(t, err)
	}
	assert.EqualValues(t, 1, opened.Load())
}

func TestTheUnitOfARangeHasAnyCase(t *testing.T) {
	s := newSite(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("ETag", `"1"`)
		w.Header().Set("Content-Range", "BYTES 0-0/48")
		w.WriteHeader(http.StatusPartialContent)
		_, _ = w.Write(data[:1])
	})
	r, err := Open(ctx, s.Client(), s.URL)
	require.NoError(t, err)
	assert.EqualValues(t, 48, r.Size())
}

// A File reads again when a read is slow, as it is during a pause.
func TestAPauseHoldsForOtherReadsToo(t *testing.T) {
	t.Parallel()
	h, requests := failing(1, status(503, "50"))
	r := openReader(t, h)
	for range 2 {
		short, cancel := context.WithCancel(ctx)
		go func() {
			for r.notBefore.Load() == 0 {
				time.Sleep(time.Millisecond)
			}
			time.AfterFunc(100*time.Millisecond, cancel)
		}()
		_, err := r.ReadAtContext(short, make([]byte, 9), 0)
		require.ErrorIs(t, err, context.Canceled)
	}
	assert.EqualValues(t, 1, requests.Load())
}

func impatient(t *testing.T) {
	before := firstPatience
	firstPatience = 300 * time.Millisecond
	t.Cleanup(func() { firstPatience = before })
}

// A silentListener accepts connections. Those that it accepted before a call of silence send nothing more.
type silentListener struct {
	net.Listener
	silences atomic.Int64
}

type silentConn struct {
	net.Conn
	listener *silentListener
	born     int64
}

func (l *silentListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	return silentConn{conn, l, l.silences.Load()}, err
}

func (c silentConn) Write(p []byte) (int, error) {
	if c.listener.silences.Load() > c.born {
		return len(p), nil
	}
	return c.Conn.Write(p)
}

func TestASilentConnectionIsGivenUp(t *testing.T) {
	impatient(t)
	const connections = 2 * tries
	var arrived atomic.Int64
	together := make(chan bool)
	s := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/together" {
			if arrived.Add(1) == connections {
				close(together)
			}
			<-together
			return
		}
		good(w, r)
	}))
	listener := &silentListener{Listener: s.Listener}
	s.Listener = listener
	s.EnableHTTP2 = true
	s.TLS = &tls.Config{NextProtos: []string{"h2", "http/1.1"}}
	s.StartTLS()
	defer s.Close()
	client := NewClient()
	defer client.CloseIdleConnections()
	roots := x509.NewCertPool()
	roots.AddCert(s.Certificate())
	client.Transport.(*http.Transport).TLSClientConfig = &tls.Config{RootCAs: roots}

	// Leave more idle connections than a read has tries, and silence them all.
	var wg sync.WaitGroup
	for range connections {
		wg.Add(1)
		go func() {
			defer wg.Done()
			if response, err := client.Get(s.URL + "/together"); assert.NoError(t, err) {
				assert.NoError(t, response.Body.Close())
			}
		}()
	}
	wg.Wait()
	listener.silences.Add(1)
	f, err := openHashes(ctx, client, s.URL)
	require.NoError(t, err)

	listener.silences.Add(1)
	counts, err := timesSeen(ctx, f, []string{"secret7"})
	require.NoError(t, err)
	assert.Equal(t, []uint32{7}, counts)
}

func TestAStallIsRetriedButASlowBodyIsNot(t *testing.T) {
	impatient(t)
	stall := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	stallInBody := func(w http.ResponseWriter, r *http.Request) {
		good(slowWriter{w, func() { stall(w, r) }}, r)
	}
	for _, fault := range []http.HandlerFunc{stall, stallInBody} {
		h, _ := failing(1, fault)
		s := newSite(t, h)
		_, err := Open(ctx, s.Client(), s.URL)
		require.NoError(t, err)
	}

	// Every reply takes longer than even the last try is given, but is never silent for long.
	firstPatience = 50 * time.Millisecond
	r := openReader(t, func(w http.ResponseWriter, r *http.Request) {
		good(slowWriter{w, func() { time.Sleep(10 * time.Millisecond) }}, r)
	})
	got := make([]byte, 100)
	_, err := r.ReadAt(got, 0)
	require.NoError(t, err)
	assert.Equal(t, data[:100], got)
}

// A slowWriter calls before ahead of each byte of the body.
type slowWriter struct {
	http.ResponseWriter
	before func()
}

func (w slowWriter) Write(p []byte) (int, error) {
	for i := range p {
		w.ResponseWriter.(http.Flusher).Flush()
		w.before()
		if _, err := w.ResponseWriter.Write(p[i : i+1]); err != nil {
			return i, err
		}
	}
	return len(p), nil
}

// A countingTransport counts its requests, as a program's wrapper might.
type countingTransport struct {
	http.RoundTripper
	requests int
}

func (c *countingTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	c.requests++
	return c.RoundTripper.RoundTrip(r)
}

func TestNewClientNeedsNoDefaultTransport(t *testing.T) {
	defer func(before http.RoundTripper) { http.DefaultTransport = before }(http.DefaultTransport)
	http.DefaultTransport = &countingTransport{RoundTripper: http.DefaultTransport}
	_, err := Open(ctx, NewClient(), newSite(t, good).URL)
	require.NoError(t, err)
}

func TestWhatCannotPassIsTriedOnceAtMost(t *testing.T) {
	untrusted := httptest.NewUnstartedServer(good)
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	defer untrusted.Close()
	plain := newSite(t, good).URL
	toFTP := newSite(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, strings.Replace(plain, "http", "ftp", 1), http.StatusFound)
	})
	for address, want := range map[string]string{
		untrusted.URL: "certificate",
		strings.Replace(plain, "http", "https", 1): "not HTTPS",
		strings.Replace(plain, "http", "ftp", 1):   "http://",
		toFTP.URL:                                  "302",
	} {
		transport := &countingTransport{RoundTripper: NewClient().Transport}
		_, err := Open(ctx, &http.Client{Transport: transport}, address)
		require.ErrorContains(t, err, want)
		assert.LessOrEqual(t, transport.requests, 1, want)
	}
}
