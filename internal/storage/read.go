package storage

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// A contextReader is a reader that can be interrupted.
type contextReader interface {
	ReadAtContext(ctx context.Context, p []byte, off int64) (n int, err error)
}

// takesContext reports whether r can be interrupted, or is a section of a reader that can.
func takesContext(r io.ReaderAt) bool {
	if section, ok := r.(*io.SectionReader); ok {
		outer, _, _ := section.Outer()
		return takesContext(outer)
	}
	_, ok := r.(contextReader)
	return ok
}

// readAt reads with ctx if r takes one, or is a section of a reader that does.
func readAt(ctx context.Context, r io.ReaderAt, p []byte, offset int64) (int, error) {
	switch r := r.(type) {
	case contextReader:
		return r.ReadAtContext(ctx, p, offset)
	case *io.SectionReader:
		outer, start, _ := r.Outer()
		size := r.Size() // unlike Outer, it gives a section with a negative length no end
		if offset >= size {
			return 0, io.EOF
		}
		return readAt(ctx, outer, p[:min(int64(len(p)), size-offset)], start+offset)
	}
	return r.ReadAt(p, offset)
}

// read fills p with the records from first on.
func (f *File[K]) read(ctx context.Context, p []byte, first int) error {
	offset := int64(first) * int64(f.RecordBytes)
	n, err := readAt(ctx, f.Reader, p, offset)
	// An error that only wraps io.EOF, as for a connection that has dropped, is no end.
	if err == nil || err == io.EOF { //nolint:errorlint
		if n == len(p) {
			return nil
		}
		err = io.ErrUnexpectedEOF
	}
	if cause := ctx.Err(); cause != nil && !errors.Is(err, cause) {
		err = fmt.Errorf("%w (%w)", err, cause)
	}
	return fmt.Errorf("hybridsearch: reading %d bytes at offset %d: %w", len(p), offset, err)
}
