package main

import (
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

//go:embed programs
var programs embed.FS

// A peer is a program in another language, which times itself. Its argument is a type of
// key, or "intersect" or "unite". It reads arrays, each a uint64 count and then the elements, in the
// machine's byte order. The first is the sorted keys, or all the lists end to end. Each
// later one is keys to look up, or where the lists start and end. To each of those it
// replies with its nanoseconds, and an array of uint64 answers.
type peer struct {
	language string
	version  []string // the command that prints it
	build    []string // in the folder of the programs; nil if there is no need
	run      []string
}

var (
	rust  = peer{"Rust", []string{"rustc", "--version"}, strings.Fields("rustc --edition=2021 -Copt-level=3 -Ctarget-cpu=native -o rust peer.rs"), []string{"./rust"}}
	cpp   = peer{"C++", []string{"c++", "--version"}, strings.Fields("c++ -std=c++17 -O3 -march=native -o cpp peer.cc"), []string{"./cpp"}}
	numpy = peer{"NumPy", []string{"python3", "-c", "import numpy; print(numpy.__version__)"}, nil, []string{"python3", "peer.py"}}
)

// A workshop is a folder with the programs, and the peers that can run there.
type workshop struct {
	dir   string
	found map[string]bool // by language
}

func (w workshop) command(args ...string) *exec.Cmd {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = filepath.Join(w.dir, "programs")
	return cmd
}

// newWorkshop builds in dir the peers whose tools it finds, and says which those are.
func newWorkshop(dir string, peers ...peer) (w workshop, versions []string, err error) {
	w = workshop{dir, map[string]bool{}}
	if err := os.CopyFS(dir, programs); err != nil {
		return w, nil, err
	}
	for _, p := range peers {
		out, err := w.command(p.version...).Output()
		if err != nil {
			versions = append(versions, fmt.Sprintf("%s: not found, as `%s` failed", p.language, strings.Join(p.version, " ")))
			continue
		}
		version, _, _ := strings.Cut(string(out), "\n")
		if p.build != nil {
			if out, err := w.command(p.build...).CombinedOutput(); err != nil {
				return w, nil, fmt.Errorf("building the %s peer: %w\n%s", p.language, err, out)
			}
			version += ", with `" + strings.Join(p.build[2:4], " ") + "`"
		}
		w.found[p.language], versions = true, append(versions, p.language+": "+version)
	}
	return w, versions, nil
}

// An array is elements to send, as bytes.
type array struct {
	count int
	bytes []byte
}

// A process is a running peer.
type process struct {
	cmd *exec.Cmd
	in  io.WriteCloser
	out io.Reader
}

func (w workshop) start(p peer, argument string, first array) (_ *process, err error) {
	r := &process{cmd: w.command(append(p.run, argument)...)}
	r.cmd.Stderr = os.Stderr
	if r.in, err = r.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if r.out, err = r.cmd.StdoutPipe(); err != nil {
		return nil, err
	}
	if err := r.cmd.Start(); err != nil {
		return nil, err
	}
	if err := r.send(first); err != nil {
		return nil, errors.Join(err, r.stop())
	}
	return r, nil
}

func (r *process) send(a array) error {
	_, err := r.in.Write(append(binary.NativeEndian.AppendUint64(nil, uint64(a.count)), a.bytes...))
	return err
}

// ask sends an array, and checks the reply against want.
func (r *process) ask(a array, want []uint64) (time.Duration, error) {
	var header [2]uint64
	if err := errors.Join(r.send(a), binary.Read(r.out, binary.NativeEndian, &header)); err != nil {
		return 0, err
	}
	got := make([]uint64, len(want))
	if header[1] != uint64(len(want)) {
		return 0, fmt.Errorf("%d answers, where %d are right", header[1], len(want))
	}
	if err := binary.Read(r.out, binary.NativeEndian, got); err != nil {
		return 0, err
	}
	for j := range want {
		if got[j] != want[j] {
			return 0, fmt.Errorf("answer %d is %d, where %d is right", j, got[j], want[j])
		}
	}
	return time.Duration(header[0]), nil
}

// stop ends the peer, even in the middle of a reply.
func (r *process) stop() error {
	err := r.in.Close()
	_, drainErr := io.Copy(io.Discard, r.out)
	return errors.Join(err, drainErr, r.cmd.Wait())
}
