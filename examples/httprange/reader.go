package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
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
type RangeReader struct {
	client    *http.Client
	url, etag string
	size      int64
}

// Open learns the size and the version of the file at url, which must not be empty.
func Open(ctx context.Context, client *http.Client, url string) (*RangeReader, error) {
	r := &RangeReader{client: client, url: url}
	// A signed URL often allows GET alone, and this tries ranges too.
	etag, size, err := r.get(ctx, make([]byte, 1), 0)
	if err != nil {
		return nil, err
	}
	if etag == "" || strings.HasPrefix(etag, "W/") {
		return nil, fmt.Errorf("%s: it has no strong ETag, so a change to it would go unnoticed", url)
	}
	r.etag, r.size = etag, size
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
		return 0, fmt.Errorf("%s: the offset %d is negative", r.url, offset)
	}
	n := int(min(int64(len(p)), max(r.size-offset, 0)))
	if n > 0 {
		if _, _, err := r.get(ctx, p[:n], offset); err != nil {
			return 0, err
		}
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// get fills p from an offset, and returns what the server says of the whole file.
func (r *RangeReader) get(ctx context.Context, p []byte, offset int64) (etag string, size int64, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.url, nil)
	if err != nil {
		return "", 0, err
	}
	span := fmt.Sprintf("%d-%d", offset, offset+int64(len(p))-1)
	request.Header.Set("Range", "bytes="+span)
	if r.etag != "" {
		request.Header.Set("If-Match", r.etag)
	}
	response, err := r.client.Do(request)
	if err != nil {
		return "", 0, err
	}
	defer func() { _ = response.Body.Close() }()

	// Some servers ignore If-Match, so this checks their answer too.
	etag, status := response.Header.Get("ETag"), response.StatusCode
	_, rangeErr := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes "+span+"/%d", &size)
	switch served := status == http.StatusOK || status == http.StatusPartialContent; {
	case r.etag != "" && (status == http.StatusPreconditionFailed || status == http.StatusRequestedRangeNotSatisfiable || served && etag != r.etag):
		err = ErrChanged
	case !served:
		err = errors.New(response.Status)
	case status == http.StatusOK || rangeErr != nil:
		err = ErrNoRanges
	default:
		_, err = io.ReadFull(response.Body, p)
	}
	if err != nil {
		return "", 0, fmt.Errorf("%s: bytes %s: %w", r.url, span, err)
	}
	return etag, size, nil
}
