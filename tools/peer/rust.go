package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/hybridsearch/hybridsearch/internal/bench"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
	"github.com/hybridsearch/hybridsearch/tools/internal/page"
)

// The Rust peer is a process of its own, which times itself, and takes turns with the Go functions. It reads
// lists of keys, each a count and then the keys: first the sorted keys, and then the keys sought in each
// turn. For each turn it writes the nanoseconds and then the answers. All numbers are little-endian, and
// all but the keys have 8 bytes.

// A result is three speeds: the peer's beside slices.BinarySearch, and then those of Search and of
// Index.Search beside the peer.
type result [3]float64

// row returns r as a row of the table.
func (r result) row(name string) []string {
	return []string{name, fmt.Sprintf("%.2f", r[0]), fmt.Sprintf("%.2f", r[1]), fmt.Sprintf("%.2f", r[2])}
}

// besideRust returns the table for the key files in a folder, and for large generated sets.
func besideRust(folder string) (string, error) {
	dir, err := os.MkdirTemp("", "peer")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	program := filepath.Join(dir, "peer")
	version, err := compile(program)
	if err != nil {
		return "", err
	}
	mean, err := raceFiles(program, folder)
	if err != nil {
		return "", err
	}
	rows := [][]string{
		{"Keys", "Rust beside `slices.BinarySearch`", "`Search` beside Rust", "`Index.Search` beside Rust"},
		mean.row("The real sets"),
	}
	for _, shape := range keyset.Skewed {
		r, err := race(program, keyset.Generate[int64](shape, 20e6))
		if err != nil {
			return "", fmt.Errorf("%s: %w", shape.Name, err)
		}
		rows = append(rows, r.row("20 million `int64`: "+shape.Name))
	}
	const format = "%s\nMeasured on %s, beside rustc %s, in %d rounds.\n"
	return fmt.Sprintf(format, page.Table(1, rows), page.Machine(), version, rounds), nil
}

// compile builds the peer as program, and returns the version of rustc.
func compile(program string) (version []byte, err error) {
	version, err = exec.Command("rustc", "--version").Output()
	if err != nil {
		return nil, err
	}
	rustc := exec.Command("rustc", "--edition=2021", "-O", "-Ctarget-cpu=native", "-o", program, "peer/peer.rs")
	if out, err := rustc.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("rustc: %w\n%s", err, out)
	}
	return bytes.Fields(version)[1], nil
}

// raceFiles returns the geometric means over the key files in a folder.
func raceFiles(program, folder string) (result, error) {
	paths, err := keyset.KeyFiles(folder)
	if err != nil {
		return result{}, err
	}
	racers := map[string]func(program, path string) (result, error){
		"uint32": raceFile[uint32], "uint64": raceFile[uint64], "int64": raceFile[int64], "float64": raceFile[float64],
	}
	mean := result{1, 1, 1}
	for _, path := range paths {
		r, err := racers[keyset.TypeOfFile(path)](program, path)
		if err != nil {
			return result{}, fmt.Errorf("%s: %w", path, err)
		}
		for i := range mean {
			mean[i] *= math.Pow(r[i], 1/float64(len(paths)))
		}
	}
	return mean, nil
}

func raceFile[E bench.Number](program, path string) (result, error) {
	s, err := keyset.ReadKeys[E](path)
	if err != nil {
		return result{}, err
	}
	return race(program, s)
}

// race returns the medians over the rounds. Each turn draws fresh keys, and has its answers checked.
func race[E bench.Number](program string, s []E) (r result, err error) {
	peer := exec.Command(program, fmt.Sprintf("%T", s[0]))
	peer.Stderr = os.Stderr
	in, inErr := peer.StdinPipe()
	out, outErr := peer.StdoutPipe()
	if err := errors.Join(inErr, outErr, peer.Start()); err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, in.Close(), peer.Wait()) }()
	if err := send(in, s); err != nil {
		return r, err
	}
	set := bench.NewSet("", s, nil)
	turns := []func() (time.Duration, error){}
	for _, f := range []bench.Func{bench.Slices, bench.Search, bench.IndexSearch} {
		job, err := set.Job(bench.Work{Func: f})
		if err != nil {
			return r, err
		}
		turns = append(turns, func() (time.Duration, error) { return job.Time(job.Draw()), job.Check(bench.RoundKeys) })
	}
	turns = slices.Insert(turns, 1, func() (time.Duration, error) { return peerTurn(in, out, s) })
	runtime.GC()

	var ratios [len(r)][]float64
	for range rounds {
		var took [1 + len(r)]time.Duration
		for i, turn := range turns {
			took[i], err = turn()
			if err != nil {
				return r, err
			}
		}
		standard, rust := float64(took[0]), float64(took[1])
		ratios[0] = append(ratios[0], standard/rust)
		ratios[1] = append(ratios[1], rust/float64(took[2]))
		ratios[2] = append(ratios[2], rust/float64(took[3]))
	}
	for i := range r {
		r[i] = bench.Median(ratios[i])
	}
	return r, nil
}

// peerTurn has the peer look up random keys of s. It replies with the time that it took, and then each position.
func peerTurn[E bench.Number](in io.Writer, out io.Reader, s []E) (time.Duration, error) {
	sought := make([]E, bench.RoundKeys)
	reply := make([]uint64, 1+bench.RoundKeys)
	for j := range sought {
		sought[j] = s[rand.IntN(len(s))]
	}
	if err := errors.Join(send(in, sought), binary.Read(out, binary.LittleEndian, reply)); err != nil {
		return 0, err
	}
	for j, i := range reply[1:] {
		if i >= uint64(len(s)) || s[i] != sought[j] || i > 0 && s[i-1] == s[i] {
			return 0, fmt.Errorf("the peer gave position %d for %v", i, sought[j])
		}
	}
	return time.Duration(reply[0]), nil
}

func send[E bench.Number](w io.Writer, keys []E) error {
	if err := binary.Write(w, binary.LittleEndian, uint64(len(keys))); err != nil {
		return err
	}
	return binary.Write(w, binary.LittleEndian, keys)
}
