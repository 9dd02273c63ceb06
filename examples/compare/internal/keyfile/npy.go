package keyfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
)

// After the magic come two bytes of version, the length of the header in two bytes or in
// four, and the header, which is a Python dictionary.
const (
	npyMagic       = "\x93NUMPY"
	maxHeaderBytes = 1 << 16
)

var (
	npyType    = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([^'"\n]*)['"]`)
	npyNumeric = regexp.MustCompile(`^([<>|=]?)(?:([iu])([1248])|(f)([248])|([Mm])(8)(?:\[(\w+)\])?)$`)
	npyShape   = regexp.MustCompile(`['"]shape['"]\s*:\s*(\([\d, L]*\))`)
	digits     = regexp.MustCompile(`\d+`)
)

func readNPY(r io.Reader, size int64, o Options) (*Keys, error) {
	var start [len(npyMagic) + 2]byte
	if err := readFull(r, start[:], "the .npy header"); err != nil {
		return nil, err
	}
	version, length := start[len(npyMagic)], make([]byte, 4)
	if version < 1 || version > 3 {
		return nil, fmt.Errorf("version %d of the .npy format is not known", version)
	}
	lengthBytes := 2 * min(int(version), 2)
	if err := readFull(r, length[:lengthBytes], "the .npy header"); err != nil {
		return nil, err
	}
	n := binary.LittleEndian.Uint32(length)
	if n > maxHeaderBytes {
		return nil, fmt.Errorf("a .npy header of %d bytes is not that of a plain array", n)
	}
	header := make([]byte, n)
	if err := readFull(r, header, "the .npy header"); err != nil {
		return nil, err
	}
	a, unit, err := parseNPY(string(header))
	if err != nil {
		return nil, err
	}
	k, err := a.read(r, size-int64(len(start)+lengthBytes+len(header)), o)
	if err == nil && unit != "" {
		k.Unit = "NumPy's unit " + unit
		o.Notef("the times count in %s", k.Unit)
	}
	return k, err
}

func parseNPY(header string) (a array, unit string, err error) {
	name, shape := npyType.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if name == nil || shape == nil {
		return a, "", errors.New("the .npy header is damaged, or its array has fields; save one plain array")
	}
	parts := npyNumeric.FindStringSubmatch(name[1])
	if parts == nil {
		return a, "", fmt.Errorf("NumPy's type %.20q is no integer or float of up to 64 bits; convert it with astype", name[1])
	}
	letter, bytes := parts[2]+parts[4]+parts[6], parts[3]+parts[5]+parts[7]
	a = array{count: 1, bigEndian: parts[1] == ">", times: parts[6] != ""}
	a.keyType = keyType{map[string]class{"i": signed, "u": unsigned, "f": float, "M": signed, "m": signed}[letter], int(bytes[0] - '0')}

	// A single row or column of a matrix will do.
	for _, text := range digits.FindAllString(shape[1], -1) {
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil || n != 1 && a.count != 1 {
			return a, "", fmt.Errorf("the array has the shape %.40s; save one column of it, or its ravel()", shape[1])
		}
		a.count *= n
	}
	return a, parts[8], nil
}
