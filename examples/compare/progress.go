package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

// A progress shows on one line of a terminal how much of a slow input has been read.
type progress struct {
	terminal io.Writer     // or nil, to show nothing
	patience time.Duration // how long to wait before the first showing
	shown    int           // the length of the line
}

func newProgress(w io.Writer) *progress {
	p := &progress{patience: time.Second}
	if f, ok := w.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			p.terminal = w
		}
	}
	return p
}

func (p *progress) watch(r io.Reader) io.Reader {
	if p.terminal == nil {
		return r
	}
	return &watched{progress: p, from: r, next: time.Now().Add(p.patience)}
}

func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprintf(p.terminal, "\r%s\r", strings.Repeat(" ", p.shown))
		p.shown = 0
	}
}

type watched struct {
	*progress
	from  io.Reader
	bytes int64
	next  time.Time
}

func (w *watched) Read(p []byte) (int, error) {
	n, err := w.from.Read(p)
	w.bytes += int64(n)
	if now := time.Now(); !now.Before(w.next) {
		line := fmt.Sprintf("compare: read %.1f MB", float64(w.bytes)/1e6)
		fmt.Fprintf(w.terminal, "\r%-*s", w.shown, line)
		w.shown = max(w.shown, len(line))
		w.next = now.Add(w.patience / 5)
	}
	return n, err
}
