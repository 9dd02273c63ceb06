package main

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"time"
)

// ErrChanged is wrapped by the error of a read once the file is no longer the one that was
// opened. What a File has cached is then stale, so open both again.
var ErrChanged = errors.New("the file has changed")

// ErrNoRanges is wrapped by the error for a server that does not send the range asked for.
var ErrNoRanges = errors.New("the server does not serve ranges")

// A StatusError is wrapped by the error for a reply that is no success.
type StatusError struct {
	Code int
}

func (e *StatusError) Error() string {
	return fmt.Sprintf("the server answered %d %s", e.Code, http.StatusText(e.Code))
}

const (
	// A request is made up to tries times. Each pause is about twice the last, or as long as the server
	// asks, unless that is over longestPause.
	tries        = 5
	firstPause   = 50 * time.Millisecond
	longestPause = time.Minute
)

// A request has stalled if no byte of its reply arrives for firstPatience. Each further try is given twice as long.
var firstPatience = 2 * time.Second

var errStalled = errors.New("the server has gone silent")

// NewClient returns a client that keeps a connection for each of the 16 requests that a batch makes at
// once. The default client keeps two.
//
// It speaks only HTTP/1.1, in which a request that is cancelled takes its connection with it. With HTTP/2, every
// later request would go to a connection that has gone silent.
func NewClient() *http.Client {
	return &http.Client{Transport: &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: 30 * time.Second}).DialContext,
		MaxIdleConnsPerHost: 16,
		IdleConnTimeout:     90 * time.Second,
		TLSHandshakeTimeout: 10 * time.Second,
		TLSNextProto:        map[string]func(string, *tls.Conn) http.RoundTripper{}, // which turns HTTP/2 off
	}}
}

// A RangeReader reads one version of a file over HTTP. It is safe to share between goroutines.
//
// To read from an object store, put the call of its SDK in place of get. Each takes a context, a
// range and an ETag that must match.
//
// Any part of a URL may be a secret, so neither a RangeReader nor its errors print one.
type RangeReader struct {
	client *http.Client
	url    func() string // fmt prints a function as an address, whatever the verb
	etag   string
	size   int64

	notBefore atomic.Int64 // the Unix time, in nanoseconds, until which the server has asked for no requests
}

// Open learns the size and the version of the file at a URL. The file must not be empty.
func Open(ctx context.Context, client *http.Client, address string) (*RangeReader, error) {
	u, err := url.Parse(address)
	if err != nil || !isHTTP(u) {
		return nil, errors.New("the URL is malformed, or does not start with http:// or https://")
	}
	own := *client
	r := &RangeReader{client: &own, url: func() string { return address }}
	r.client.CheckRedirect = func(next *http.Request, via []*http.Request) error {
		next.Header.Del("Referer") // it would give the signed URL to the next host
		if !isHTTP(next.URL) {
			return http.ErrUseLastResponse
		}
		if client.CheckRedirect != nil {
			return client.CheckRedirect(next, via)
		}
		if len(via) >= 10 {
			return http.ErrUseLastResponse
		}
		return nil
	}
	// A signed URL often allows GET alone, and this tries ranges too.
	got, err := r.get(ctx, make([]byte, 1), 0)
	switch {
	case err != nil:
		return nil, err
	case got.etag == "" || strings.HasPrefix(got.etag, "W/"):
		return nil, errors.New("the file has no strong ETag, so a change to it would go unnoticed")
	case got.size < 0:
		return nil, errors.New("the server does not tell its size")
	}
	r.etag = got.etag
	r.size = got.size
	return r, nil
}

func isHTTP(u *url.URL) bool { return (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" }

// Size returns the number of bytes in the file.
func (r *RangeReader) Size() int64 { return r.size }

// ReadAt makes r an [io.ReaderAt]. A File calls ReadAtContext instead.
func (r *RangeReader) ReadAt(p []byte, offset int64) (int, error) {
	return r.ReadAtContext(context.Background(), p, offset)
}

// ReadAtContext is ReadAt that gives up when ctx ends.
func (r *RangeReader) ReadAtContext(ctx context.Context, p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, fmt.Errorf("the offset %d is negative", offset)
	}
	n := int(min(int64(len(p)), max(r.size-offset, 0)))
	for done := 0; done < n; { // a server may send less than was asked
		got, err := r.get(ctx, p[done:n], offset+int64(done))
		if err != nil {
			return done, err
		}
		done += got.n
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// A reply is what one request has brought.
type reply struct {
	n    int // bytes, at least 1
	etag string
	size int64 // of the whole file, or -1 if the server does not tell

	pause time.Duration // after an error: how long the server asks to be left alone
}

// get reads the start of p from an offset. It tries again after the faults that stores have in normal running.
func (r *RangeReader) get(ctx context.Context, p []byte, offset int64) (reply, error) {
	// A File has other reads in flight, and repeats slow ones. So when the server asks one read to pause,
	// every read must wait.
	if err := sleep(ctx, time.Until(time.Unix(0, r.notBefore.Load()))); err != nil {
		return reply{}, err
	}
	for try := 0; ; try++ {
		got, err := r.send(ctx, p, offset, firstPatience<<try)
		if err == nil {
			return got, nil
		}
		if errors.Is(err, errStalled) { // whatever silenced one connection may have silenced the idle ones too
			r.client.CloseIdleConnections()
		}
		err = fmt.Errorf("bytes %d to %d: %w", offset, offset+int64(len(p))-1, err)
		pause := max(got.pause, firstPause<<try+rand.N(firstPause<<try))
		deadline, ok := ctx.Deadline()
		if !mayPass(err) || try+1 == tries || pause > longestPause || ok && pause > time.Until(deadline) {
			return reply{}, err
		}
		if got.pause > 0 {
			r.notBefore.Store(time.Now().Add(got.pause).UnixNano())
		}
		if ended := sleep(ctx, pause); ended != nil {
			return reply{}, errors.Join(err, ended)
		}
	}
}

// sleep waits for d, unless ctx ends first.
func sleep(ctx context.Context, d time.Duration) error {
	if d > 0 {
		select {
		case <-time.After(d):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// send makes one request, and gives up if the server is silent for as long as patience.
func (r *RangeReader) send(ctx context.Context, p []byte, offset int64, patience time.Duration) (reply, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(patience, func() { cancel(errStalled) })
	defer silence.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.url(), nil)
	if err != nil {
		return reply{}, failureOf(ctx, err)
	}
	request.Header.Set("Range", fmt.Sprintf("bytes=%d-%d", offset, offset+int64(len(p))-1))
	request.Header.Set("Accept-Encoding", "identity")
	if r.etag != "" {
		request.Header.Set("If-Match", r.etag)
	}
	response, err := r.client.Do(request)
	if err != nil {
		return reply{}, failureOf(ctx, err)
	}
	defer func() {
		// The connection can serve again only if the body is read to its end, which may be an empty last chunk.
		_, _ = io.CopyN(io.Discard, response.Body, 4<<10)
		_ = response.Body.Close()
	}()

	got, err := r.check(response, offset, len(p))
	if err != nil {
		return reply{pause: retryAfter(response.Header.Get("Retry-After"))}, err
	}
	for done := 0; done < got.n; {
		silence.Reset(patience)
		n, err := response.Body.Read(p[done:got.n])
		done += n
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		if err != nil && done < got.n {
			return reply{}, failureOf(ctx, err)
		}
	}
	return got, nil
}

// retryAfter returns the pause that a header of that name asks for, or 0.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return time.Until(date)
	}
	return 0
}

// check returns an error unless the body of response starts with some of the n bytes from offset on.
func (r *RangeReader) check(response *http.Response, offset int64, n int) (got reply, err error) {
	status := response.StatusCode
	etag := response.Header.Get("ETag")
	encoding := response.Header.Get("Content-Encoding")
	opened := r.etag != ""
	switch {
	case opened && (status == http.StatusPreconditionFailed || status == http.StatusRequestedRangeNotSatisfiable):
		return reply{}, fmt.Errorf("%w: %w", ErrChanged, &StatusError{status})
	case status != http.StatusOK && status != http.StatusPartialContent:
		return reply{}, &StatusError{status}
	case encoding != "" && !strings.EqualFold(encoding, "identity"):
		return reply{}, errors.New("the reply has a Content-Encoding, so its bytes are not the records")
	case opened && etag != r.etag: // some servers ignore If-Match
		return reply{}, ErrChanged
	case status == http.StatusPartialContent:
		got, err = parseRange(response.Header.Get("Content-Range"), offset, n)
	case offset == 0 && int64(n) == cmp.Or(r.size, response.ContentLength): // the whole file, as was asked for
		got = reply{n: n, size: response.ContentLength}
	default:
		return reply{}, ErrNoRanges
	}
	if err == nil && opened && got.size >= 0 && got.size != r.size {
		return reply{}, ErrChanged
	}
	got.etag = etag
	return got, err
}

// parseRange reads the Content-Range of a reply to a request for n bytes from offset on.
func parseRange(header string, offset int64, n int) (reply, error) {
	var first, last int64
	var total string
	_, err := fmt.Sscanf(strings.ToLower(header), "bytes %d-%d/%s", &first, &last, &total)
	if err != nil || first != offset || last < first {
		return reply{}, ErrNoRanges
	}
	size, err := strconv.ParseInt(total, 10, 64)
	if err != nil { // it may be "*"
		size = -1
	}
	return reply{n: int(min(last-first, int64(n-1))) + 1, size: size}, nil
}

// A failure is an error from net/http. The text of that error may quote the URL, or a Location that repeats it. So
// a failure prints only the kind of error, and leaves the rest to errors.As.
type failure struct {
	kind    string
	mayPass bool         // whether another try may succeed
	cause   func() error // a function, as for RangeReader.url
}

func (f *failure) Error() string { return f.kind }
func (f *failure) Unwrap() error { return f.cause() }

// failureOf returns the failure of a request that was made under ctx.
func failureOf(ctx context.Context, err error) error {
	f := &failure{kind: "the request failed", mayPass: true, cause: func() error { return err }}
	var certificate *tls.CertificateVerificationError
	var dns *net.DNSError
	var system syscall.Errno
	switch {
	case errors.Is(context.Cause(ctx), errStalled):
		return errStalled
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.As(err, &certificate):
		f.kind = "the server's certificate is not trusted, or is for another name"
		f.mayPass = false
	case errors.Is(err, http.ErrSchemeMismatch):
		f.kind = "the server speaks HTTP, and not HTTPS"
		f.mayPass = false
	case errors.As(err, &dns):
		f.kind = "the server's name could not be resolved"
		f.mayPass = !dns.IsNotFound
	case errors.As(err, &system):
		f.kind = system.Error()
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		f.kind = "the connection was dropped"
	}
	return f
}

// mayPass reports whether another try may succeed after err.
func mayPass(err error) bool {
	var status *StatusError
	var f *failure
	switch {
	case errors.As(err, &status):
		return slices.Contains([]int{408, 429, 500, 502, 503, 504}, status.Code)
	case errors.As(err, &f):
		return f.mayPass
	}
	return errors.Is(err, errStalled)
}
