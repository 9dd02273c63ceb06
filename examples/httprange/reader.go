package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// ErrChanged is wrapped by the error of a read once the file is no longer the one that was
// opened. What a File has cached is then stale, so open both again.
var ErrChanged = errors.New("the file has changed")

// ErrNoRanges is wrapped by the error for a server that does not send the range asked for.
var ErrNoRanges = errors.New("the server does not serve ranges")

// A RangeReader reads one version of a file over HTTP. It is safe to share between goroutines.
//
// To read from an object store, put the call of its SDK in place of get. Each takes a context, a
// range and an ETag that must match.
//
// Its errors name the URL without its password and its query, where signatures are.
type RangeReader struct {
	client    *http.Client
	url, etag string
	name      string // the URL, as errors give it
	size      int64
}

// Open learns the size and the version of the file at a URL. The file must not be empty.
func Open(ctx context.Context, client *http.Client, address string) (*RangeReader, error) {
	r := &RangeReader{client: client, url: address, name: redact(address)}
	// A signed URL often allows GET alone, and this tries ranges too.
	got, err := r.get(ctx, make([]byte, 1), 0)
	switch {
	case err != nil:
		return nil, err
	case got.etag == "" || strings.HasPrefix(got.etag, "W/"):
		return nil, fmt.Errorf("%s: it has no strong ETag, so a change to it would go unnoticed", r.name)
	case got.size < 0:
		return nil, fmt.Errorf("%s: the server does not tell its size", r.name)
	}
	r.etag, r.size = got.etag, got.size
	return r, nil
}

// Size returns the number of bytes in the file.
func (r *RangeReader) Size() int64 { return r.size }

// ReadAt makes r an [io.ReaderAt]. A File calls ReadAtContext instead.
func (r *RangeReader) ReadAt(p []byte, offset int64) (int, error) {
	return r.ReadAtContext(context.Background(), p, offset)
}

// ReadAtContext is ReadAt that gives up when ctx ends.
func (r *RangeReader) ReadAtContext(ctx context.Context, p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, fmt.Errorf("%s: the offset %d is negative", r.name, offset)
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
}

// get reads the start of p from an offset.
func (r *RangeReader) get(ctx context.Context, p []byte, offset int64) (got reply, err error) {
	span := fmt.Sprintf("%d-%d", offset, offset+int64(len(p))-1)
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s: bytes %s: %w", r.name, span, err)
		}
	}()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.url, nil)
	if err != nil {
		return got, errors.New("the URL is malformed") // the cause would quote it
	}
	request.Header.Set("Range", "bytes="+span)
	request.Header.Set("Accept-Encoding", "identity")
	if r.etag != "" {
		request.Header.Set("If-Match", r.etag)
	}
	response, err := r.client.Do(request)
	if err != nil {
		return got, redactError(err)
	}
	defer func() { _ = response.Body.Close() }()
	if got, err = r.check(response, offset, len(p)); err == nil {
		_, err = io.ReadFull(response.Body, p[:got.n])
	}
	return got, err
}

// check returns an error unless the body of response starts with some of the n bytes from offset on.
func (r *RangeReader) check(response *http.Response, offset int64, n int) (reply, error) {
	got, status := reply{n, response.Header.Get("ETag"), -1}, response.StatusCode
	served, opened := status == http.StatusOK || status == http.StatusPartialContent, r.etag != ""
	switch encoding := response.Header.Get("Content-Encoding"); {
	case opened && (status == http.StatusPreconditionFailed || status == http.StatusRequestedRangeNotSatisfiable):
		return got, ErrChanged
	case !served:
		return got, errors.New(response.Status)
	case encoding != "" && !strings.EqualFold(encoding, "identity"):
		return got, fmt.Errorf("the reply has Content-Encoding %q, so its bytes are not the records", encoding)
	case opened && got.etag != r.etag: // some servers ignore If-Match
		return got, ErrChanged
	}

	if status == http.StatusOK { // the whole file, which is right only if that was asked for
		if got.size = response.ContentLength; offset != 0 || int64(n) != cmp.Or(r.size, got.size) {
			return got, ErrNoRanges
		}
	} else {
		var first, last int64
		var size string
		if _, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%s", &first, &last, &size); err != nil || first != offset || last < first {
			return got, ErrNoRanges
		}
		got.n = int(min(last-first, int64(n-1))) + 1
		if known, err := strconv.ParseInt(size, 10, 64); err == nil { // it may be "*"
			got.size = known
		}
	}
	if opened && got.size >= 0 && got.size != r.size {
		return got, ErrChanged
	}
	return got, nil
}

// redact returns a URL without its user, password, query and fragment.
func redact(address string) string {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" {
		return "the URL"
	}
	return (&url.URL{Scheme: u.Scheme, Host: u.Host, Path: u.Path}).String()
}

// redactError returns an error of http.Client.Do, with the URL in it redacted.
func redactError(err error) error {
	var failure *url.Error
	if !errors.As(err, &failure) {
		return err
	}
	cause := failure.Err
	if strings.Contains(cause.Error(), "Location header") { // net/http quotes a malformed one
		cause = errors.New("a redirect has a missing or malformed Location")
	}
	return &url.Error{Op: failure.Op, URL: redact(failure.URL), Err: cause}
}
