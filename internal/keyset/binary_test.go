package keyset_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func keyFile(count uint64, keys ...uint32) []byte {
	data := binary.LittleEndian.AppendUint64(nil, count)
	for _, key := range keys {
		data = binary.LittleEndian.AppendUint32(data, key)
	}
	return data
}

func readBinary(data []byte) ([]uint32, error) {
	return keyset.ReadBinary[uint32](bytes.NewReader(data), int64(len(data)))
}

func TestReadBinary(t *testing.T) {
	want := keyset.Generate[uint32](keyset.Uniform, 150_000)
	got, err := readBinary(keyFile(uint64(len(want)), want...))
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestReadBinaryRefusesAWrongCount(t *testing.T) {
	for _, c := range []struct {
		data []byte
		want string
	}{
		{nil, "cut off"},
		{keyFile(0)[:7], "cut off"},
		{keyFile(3, 1, 2), "cut off"},
		{keyFile(2, 1, 2)[:15], "cut off"},
		{keyFile(1<<40, 1), "cut off"},   // too many to allocate
		{keyFile(1<<62+1, 1), "cut off"}, // its size in bytes wraps around to the right one
		{keyFile(1, 1, 2), "too long"},
	} {
		_, err := readBinary(c.data)
		assert.ErrorContains(t, err, c.want, "%x", c.data)
	}

	_, err := keyset.ReadBinary[uint32](bytes.NewReader(keyFile(2, 1)), 16)
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF, "a file that shrinks")
}

// FuzzReadBinary wants an error exactly when the count is wrong, and otherwise keys
// that encode back to the file.
func FuzzReadBinary(f *testing.F) {
	f.Add(keyFile(2, 1, 2))
	f.Add(keyFile(1<<62+1, 1))
	f.Add([]byte{1})
	f.Fuzz(func(t *testing.T, data []byte) {
		keys, err := readBinary(data)
		if len(data) < 8 || len(data)%4 != 0 || binary.LittleEndian.Uint64(data) != uint64(len(data)/4-2) {
			require.Error(t, err)
			return
		}
		require.NoError(t, err)
		require.Equal(t, data, keyFile(uint64(len(keys)), keys...))
	})
}
