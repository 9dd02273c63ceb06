package keyfile

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// After the magic come two bytes of version, the length of the header in two bytes or in four, and the
// header, which is a Python dictionary.
const npyMagic = "\x93NUMPY"

var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([^'"\n]*)['"]`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*(\([\d, L]*\))`)
	digits   = regexp.MustCompile(`\d+`)

	// npyNumeric matches a type such as "<i4" or "<M8[10s]".
	npyNumeric = regexp.MustCompile(`^(?P<order>[<>|=]?)(?P<code>[iu][1248]|f[248]|[Mm]8)` +
		`(?:\[(?P<multiple>[1-9]\d{0,9})?(?P<unit>[A-Za-z]{1,2})\])?$`)
)

// npyClasses has the class for each letter of a type. M is a time, and m a difference of times.
var npyClasses = map[byte]class{'i': signed, 'u': unsigned, 'f': float, 'M': signed, 'm': signed}

func readNPY(r *bufio.Reader, size int64, o Options) (*Keys, error) {
	header, err := readNPYHeader(r)
	if err != nil {
		return nil, err
	}
	name := npyType.FindStringSubmatch(header)
	shape := npyShape.FindStringSubmatch(header)
	if name == nil || shape == nil {
		return nil, errors.New("the .npy header is damaged, or its array has fields; save one plain array")
	}
	a, err := parseNPYType(name[1])
	if err != nil {
		return nil, err
	}
	a.count, err = parseNPYShape(shape[1])
	if err != nil {
		return nil, err
	}
	k, err := a.read(r, size, o)
	if err == nil && a.unit.Name != "" {
		o.Notef("the times count in NumPy's unit %s", a.unit.Name)
	}
	return k, err
}

// readNPYHeader returns the dictionary, and leaves r at the first key.
func readNPYHeader(r *bufio.Reader) (string, error) {
	head, _ := r.Peek(r.Size()) // an error comes again at the next read

	// The bytes that are added let a file that ends too early reach the error below.
	fields := slices.Concat(head[len(npyMagic):], []byte{1, 0, 0, 0, 0, 0})
	version := fields[0]
	start := len(npyMagic) + 4
	length := uint64(binary.LittleEndian.Uint16(fields[2:]))
	if version > 1 {
		start += 2
		length = uint64(binary.LittleEndian.Uint32(fields[2:]))
	}
	if version < 1 || version > 3 || uint64(start)+length > uint64(len(head)) {
		return "", fmt.Errorf("cut off within the .npy header, or not a plain array: "+
			"it has version %d and a header of %d bytes", version, length)
	}
	header := string(head[start:][:length])
	_, err := r.Discard(start + len(header))
	return header, err
}

// parseNPYType returns an empty array of the type with the given NumPy name, such as "<i4".
func parseNPYType(name string) (array, error) {
	m := matchNamed(npyNumeric, name)
	if m.groups == nil {
		return array{}, fmt.Errorf("NumPy's type %.20q is no integer or float of up to 64 bits; "+
			"convert it with astype", name)
	}
	code := m.group("code")
	a := array{
		keyType:   keyType{npyClasses[code[0]], int(code[1] - '0')},
		bigEndian: m.group("order") == ">",
		times:     code[0] == 'M' || code[0] == 'm',
	}
	if base := m.group("unit"); a.times && base != "" {
		multiple, _ := strconv.ParseInt(cmp.Or(m.group("multiple"), "1"), 10, 64) // it has at most ten digits
		a.unit = npyUnit(multiple, base)
	}
	return a, nil
}

// parseNPYShape returns the number of keys in an array. A single row or column of a matrix will do.
func parseNPYShape(shape string) (uint64, error) {
	count := uint64(1)
	for _, text := range digits.FindAllString(shape, -1) {
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil || n != 1 && count != 1 {
			return 0, fmt.Errorf("the array has the shape %.40s; save one column of it, or its ravel()", shape)
		}
		count *= n
	}
	return count, nil
}
