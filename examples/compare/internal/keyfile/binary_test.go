package keyfile_test

import (
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/examples/compare/internal/keyfile"
)

func gzipped(data string) string {
	var b strings.Builder
	w := gzip.NewWriter(&b)
	if _, err := w.Write([]byte(data)); err != nil || w.Close() != nil {
		panic("gzip could not write to memory")
	}
	return b.String()
}

func keyFile(count uint64, keys string) string {
	return string(binary.LittleEndian.AppendUint64(nil, count)) + keys
}

func npy(descr, shape, keys string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': False, 'shape': %s, }  \n", descr, shape)
	return "\x93NUMPY\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(header)))) + header + keys
}

// readBoth reads a file as it is and gzipped, whose size is then not known.
func readBoth(name, data string, check func(keys string, err error)) {
	for name, data := range map[string]string{name: data, name + ".gz": gzipped(data)} {
		keys, _, err := readFrom(name, strings.NewReader(data), int64(len(data)), keyfile.Options{})
		check(keys, err)
	}
}

var binaries = []struct{ name, data, want string }{
	{"a_uint16", keyFile(2, "\x05\x00\xff\xff"), "uint16[5 65535]"},
	{"a_int16", keyFile(2, "\x05\x00\xff\xff"), "int16[5 -1]"},
	{"a.float32", keyFile(2, "\x00\x00\xc0\xbf\x00\x00\x80\x7f"), "float32[-1.5 +Inf]"},
	{"starts_as_gzip_uint8", keyFile(0x8b1f, strings.Repeat("\x01", 0x8b1f)), "uint8[" + strings.Repeat("1 ", 0x8b1e) + "1]"},
	{"a.npy", npy("'|i1'", "(2,)", "\x80\x7f"), "int8[-128 127]"},
	{"a", npy("'>u4'", "(1, 1)", "\x00\x00\x01\x02"), "uint32[258]"},
	{"a_int8", npy("'>i8'", "(1,)", "\xff\xff\xff\xff\xff\xff\xff\xfe"), "int64[-2]"},
	{"a", npy("'>f8'", "()", "\x3f\xf8\x00\x00\x00\x00\x00\x00"), "float64[1.5]"},
	{"a", npy("'<f2'", "(5,)", "\x00\x3e\x00\xc0\x00\x02\x00\xfc\x01\x7c"), "float32[1.5 -2 3.0517578125e-05 -Inf NaN]"},
	{"a", npy("'<M8[s]'", "(2,)", "\x00\x00\x00\x00\x00\x00\x00\x80\x09\x00\x00\x00\x00\x00\x00\x00"), "int64[9]"},
	{"a", "\x93NUMPY\x02\x00\x1e\x00\x00\x00{'descr':'|u1','shape':(1,)} \n\x07", "uint8[7]"},
}

func TestBinaryFiles(t *testing.T) {
	for _, c := range binaries {
		readBoth(c.name, c.data, func(keys string, err error) {
			require.NoError(t, err, c.name)
			assert.Equal(t, c.want, keys)
		})
	}
}

func TestBinaryRefusals(t *testing.T) {
	for _, c := range []struct{ name, data, want string }{
		{"a_uint8", "\x01", "cut off"},
		{"a_uint16", keyFile(2, "\x01\x00\x02"), "cut off"},
		{"a_uint16", keyFile(1, "\x01\x00\x02"), "too long"},
		{"a_uint32", keyFile(1<<62+1, "\x01\x00\x00\x00"), "4611686018427387905 keys"},
		{"a_uint64", "\x28\xb5\x2f\xfd\x04\x00\x00\x00\x00", ""},
		{"a", npy("'<i2'", "(2,)", "\x01\x00"), "cut off"},
		{"a", npy("'<i2'", "(2, 2)", ""), "the shape (2, 2)"},
		{"a", npy("'<c8'", "(1,)", ""), `"<c8" is no integer or float`},
		{"a", npy("[('a', '<i4')]", "(1,)", ""), "has fields"},
		{"a", npy("'<i2'", "(1,)", "")[:20], "cut off within the .npy header"},
		{"a", "\x93NUMPY\x02\x00\x01\x00\x01\x00", "header of 65537 bytes"},
		{"a", "\x93NUMPY\x09\x00", "version 9"},
	} {
		readBoth(c.name, c.data, func(_ string, err error) { assert.ErrorContains(t, err, c.want, "%q", c.data) })
	}
}

// The reader has only the count, so any attempt to go on would fail in another way.
func TestTheLimitComesBeforeTheKeys(t *testing.T) {
	const n = 250_000_001
	_, err := keyfile.Read("a_uint8", strings.NewReader(keyFile(n, "")), 8+n, keyfile.Options{})
	require.ErrorContains(t, err, "over the limit of 250000000; raise that with -max-keys")
	_, err = keyfile.Read("a", strings.NewReader(npy("'|u1'", "(250000001,)", "")), -1, keyfile.Options{})
	require.ErrorContains(t, err, "over the limit")
	_, err = keyfile.Read("a_uint8", strings.NewReader(keyFile(n, "")), -1, keyfile.Options{MaxKeys: n})
	require.ErrorContains(t, err, "cut off")
}

func TestNoPlatformTakesAnyCount(t *testing.T) {
	count := min(1<<40, uint64(math.MaxInt))
	_, err := keyfile.Read("a_uint8", strings.NewReader(keyFile(count, "")), -1, keyfile.Options{MaxKeys: math.MaxInt})
	require.ErrorContains(t, err, "too many for this platform")
}

func TestMemoryGrowsOnlyAsKeysArrive(t *testing.T) {
	for name, data := range map[string]string{"a_uint64.gz": gzipped(keyFile(250e6, "")), "a": npy("'<u8'", "(250000000,)", "")} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := readFrom(name, strings.NewReader(data), -1, keyfile.Options{})
		runtime.ReadMemStats(&after)
		require.ErrorContains(t, err, "cut off")
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
	}
}

func TestKeysMustFitTheirType(t *testing.T) {
	as := map[string]func(*keyfile.Keys) (string, error){
		"int8":    func(k *keyfile.Keys) (string, error) { return show(keyfile.AsDistinct[int8](k)) },
		"int64":   func(k *keyfile.Keys) (string, error) { return show(keyfile.AsDistinct[int64](k)) },
		"uint64":  func(k *keyfile.Keys) (string, error) { return show(keyfile.AsDistinct[uint64](k)) },
		"float32": func(k *keyfile.Keys) (string, error) { return show(keyfile.AsDistinct[float32](k)) },
		"float64": func(k *keyfile.Keys) (string, error) { return show(keyfile.AsDistinct[float64](k)) },
	}
	for _, c := range [][3]string{
		{"int8", "-128\n127.0", "[-128 127]"},
		{"int8", "128"},
		{"int8", "NaN"},
		{"int8", "0.5"},
		{"int64", "9223372036854775808"},
		{"int64", "-1e19"},
		{"uint64", "1e19", "[10000000000000000000]"},
		{"uint64", "-1"},
		{"uint64", "Inf"},
		{"float32", "0.1\nInf\nNaN", "[0.1 +Inf NaN]"},
		{"float32", "16777217"},
		{"float32", "1e39"},
		{"float32", "1e-60"},
		{"float32", "0.1\n0.1000000001"},
		{"float64", "9223372036854775807"},
		{"float64", "18446744073709551615"},
	} {
		k, err := keyfile.Read("", strings.NewReader(c[1]), -1, keyfile.Options{})
		require.NoError(t, err)
		if got, err := as[c[0]](k); c[2] == "" {
			assert.ErrorIs(t, err, keyfile.ErrDoesNotFit, c)
		} else if assert.NoError(t, err, c) {
			assert.Equal(t, c[2], got)
		}
	}
}

// FuzzBinary wants an error of one line or keys, and the same whether the size is known.
func FuzzBinary(f *testing.F) {
	for _, c := range binaries {
		f.Add(c.name, c.data[:min(len(c.data), 200)])
	}
	f.Fuzz(func(t *testing.T, name, data string) {
		o := keyfile.Options{MaxKeys: 10_000}
		keys, _, err := readFrom(name, strings.NewReader(data), int64(len(data)), o)
		again, _, errAgain := readFrom(name, strings.NewReader(data), -1, o)
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
		}
		require.Equal(t, keys, again)
		require.Equal(t, err == nil, errAgain == nil)
	})
}

func TestTimesConvertBetweenNumPyUnits(t *testing.T) {
	read := func(unit string, count byte) *keyfile.Keys {
		in := npy("'<M8["+unit+"]'", "(1,)", string([]byte{count, 0, 0, 0, 0, 0, 0, 0}))
		k, err := keyfile.Read("", strings.NewReader(in), -1, keyfile.Options{})
		require.NoError(t, err)
		return k
	}
	for _, c := range []struct {
		from, to    string
		count, want byte // want is 0 for a refusal
	}{
		{"s", "10s", 50, 5},
		{"10s", "s", 5, 50},
		{"10s", "15s", 3, 2},
		{"10s", "15s", 4, 0},
		{"W", "D", 2, 14},
		{"3M", "3M", 2, 2},
		{"3M", "M", 2, 0},
		{"1M", "M", 2, 2},
		{"ps", "fs", 2, 0},
		{"15000W", "ns", 2, 0},
		{"999999W", "D", 2, 0},
	} {
		k := read(c.from, c.count)
		err := k.CountIn(read(c.to, 1).Unit)
		if c.want == 0 {
			require.ErrorContains(t, err, "unit "+c.from)
			continue
		}
		require.NoError(t, err)
		keys, err := keyfile.As[uint8](k)
		require.NoError(t, err)
		assert.Equal(t, []byte{c.want}, keys, c)
	}
}
