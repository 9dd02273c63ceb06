package main

import (
	"bytes"
	"cmp"
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A stretch is some lookups of one kind, and how many instructions they executed.
type stretch struct {
	function, typ string
	lookups, keys int
	instructions  int
}

// output runs a program, and returns what it prints.
func output(env []string, program string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &stderr
	cmd.Env = append(os.Environ(), env...)
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%.2000s", program, err, &stderr)
	}
	return string(out), nil
}

var (
	// Only these functions are traced: the probe, the library and what the compiler calls
	// for it. That leaves out the runtime's other threads, and the slow work of setting up.
	traced   = regexp.MustCompile(`^main\.|/hybridsearch[./]|^runtime\.(mem|duff)`)
	untraced = regexp.MustCompile(`setUp|NewIndex|/index\.(New|new|starts|crowding)`)
)

// trace builds the probe with some tags, in dir, and runs it under qemu.
func trace(dir, tags string) ([]stretch, error) {
	program := filepath.Join(dir, "probe")
	logFile := filepath.Join(dir, "log")
	target := []string{"GOOS=linux", "GOARCH=arm64"}
	_, err := output(target, "go", "build", "-tags", tags, "-o", program, module+"/tools/count/probe")
	if err != nil {
		return nil, err
	}
	ranges, mark, err := findCode(program)
	if err != nil {
		return nil, err
	}
	// Each name of the option to trace single instructions is unknown to some versions.
	printed, err := output([]string{"QEMU_SINGLESTEP=1", "QEMU_ONE_INSN_PER_TB=1", "GODEBUG=asyncpreemptoff=1"},
		"qemu-aarch64", "-d", "exec,nochain", "-dfilter", ranges, "-D", logFile, program)
	if err != nil {
		return nil, err
	}
	log, err := os.ReadFile(logFile)
	if err != nil {
		return nil, err
	}

	var stretches []stretch
	for line := range strings.Lines(printed) {
		var s stretch
		if _, err := fmt.Sscan(line, &s.lookups, &s.keys, &s.function, &s.typ); err != nil {
			return nil, fmt.Errorf("the probe printed %q: %w", line, err)
		}
		stretches = append(stretches, s)
	}
	return stretches, countInstructions(stretches, log, mark)
}

// countInstructions adds to each of stretches the instructions that qemu's log has between a pair of
// calls of the function at the address mark.
func countInstructions(stretches []stretch, log []byte, mark uint64) error {
	const addressDigits = 16
	marks := 0
	for line := range bytes.Lines(log) {
		// The address is the second of some numbers with slashes between.
		_, rest, _ := bytes.Cut(line, []byte("/"))
		switch {
		case len(rest) < addressDigits: // a note that a signal came
		case hexadecimal(string(rest[:addressDigits])) == mark:
			marks++
		case marks%2 == 1 && marks < 2*len(stretches):
			stretches[marks/2].instructions++
		}
	}
	if marks == 0 || marks != 2*len(stretches) {
		return fmt.Errorf("qemu's log has %d marks for %d stretches", marks, len(stretches))
	}
	return nil
}

// hexadecimal returns the number that digits spell, or 0.
func hexadecimal(digits string) uint64 {
	n, _ := strconv.ParseUint(digits, 16, 64)
	return n
}

// findCode returns the addresses to trace, as qemu takes them, and that of the mark.
func findCode(program string) (ranges string, mark uint64, err error) {
	file, err := elf.Open(program)
	if err != nil {
		return "", 0, err
	}
	defer func() { _ = file.Close() }() // it was only read
	symbols, err := file.Symbols()
	if i := slices.IndexFunc(symbols, func(s elf.Symbol) bool { return s.Name == "main.mark" }); i >= 0 {
		mark = symbols[i].Value
	}
	return tracedRanges(symbols), mark, err
}

// tracedRanges returns the addresses of the functions to trace. It joins the ranges of functions that
// follow each other, since qemu goes through all the ranges for every instruction.
func tracedRanges(symbols []elf.Symbol) string {
	symbols = slices.Clone(symbols)
	slices.SortFunc(symbols, func(a, b elf.Symbol) int { return cmp.Compare(a.Value, b.Value) })
	var ranges []string
	var start, end uint64
	for _, s := range symbols {
		isFunction := elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Size > 0
		if !isFunction || !traced.MatchString(s.Name) || untraced.MatchString(s.Name) {
			continue
		}
		if s.Value == end {
			ranges = ranges[:len(ranges)-1]
		} else {
			start = s.Value
		}
		end = s.Value + s.Size
		ranges = append(ranges, fmt.Sprintf("%#x+%#x", start, end-start))
	}
	return strings.Join(ranges, ",")
}
