package kind

import (
	"math"
	"math/bits"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

type (
	name    string
	celsius float32
)

func check[E Key](t *testing.T, want Kind) {
	t.Helper()
	assert.Equal(t, want, Of[E](), "%T", *new(E))
	assert.Equal(t, [3]bool{want == String, want > Uint64, want > Int64}, [3]bool{IsString[E](), IsSigned[E](), IsFloat[E]()}, "%T", *new(E))
}

// CI also runs this on a 32-bit port, where a string has the size of an int64.
func TestEveryTypeHasItsKind(t *testing.T) {
	check[string](t, String)
	check[name](t, String)
	check[uint8](t, Uint8)
	check[uint16](t, Uint16)
	check[uint32](t, Uint32)
	check[uint64](t, Uint64)
	check[int8](t, Int8)
	check[int16](t, Int16)
	check[int32](t, Int32)
	check[int64](t, Int64)
	check[float32](t, Float32)
	check[float64](t, Float64)
	check[time.Duration](t, Int64)
	check[celsius](t, Float32)
	check[uint](t, map[int]Kind{32: Uint32, 64: Uint64}[bits.UintSize])
	check[uintptr](t, map[int]Kind{32: Uint32, 64: Uint64}[bits.UintSize])
	check[int](t, map[int]Kind{32: Int32, 64: Int64}[bits.UintSize])
}

func TestCastsOfNumbers(t *testing.T) {
	assert.Equal(t, []uint64{0xff, 0xfffe, 0xfffffffd, 0x3f800000, 1 << 63},
		[]uint64{Bits(int8(-1)), Bits(int16(-2)), Bits(int32(-3)), Bits(celsius(1)), Bits(int64(math.MinInt64))})
	assert.Equal(t, "a", As[string](name("a")))
	assert.Equal(t, uint8(255), FromInt[uint8](-1))
	for _, v := range []float32{float32(math.Inf(-1)), -1, float32(math.Copysign(0, -1)), 0, 1, math.MaxFloat32} {
		checkNext(t, v, math.Nextafter32(v, float32(math.Inf(1))))
		checkNext(t, float64(v), math.Nextafter(float64(v), math.Inf(1)))
	}
	checkNext[int8](t, -1, 0)
	_, afterInteger := Next[uint16](math.MaxUint16)
	_, afterInfinity := Next(math.Inf(1))
	assert.False(t, afterInteger || afterInfinity)
	assert.Equal(t, []float64{-2, -2, -0.5, -0.5},
		[]float64{Difference[uint32](5, 3), Difference[uint64](1<<63+1, 1<<63-1), Difference[float32](1, 0.5), Difference(1, 0.5)})
}

func TestCastsOfBytes(t *testing.T) {
	slice, array := []byte("abcdefgh"), [8]byte([]byte("abcdefgh"))
	assert.True(t, IsSlice[[]byte]())
	assert.False(t, IsSlice[[8]byte]() || IsSlice[[12]byte]() || IsSlice[[24]byte]())
	assert.Equal(t, "abcdefgh", StringOf(&slice))
	assert.Equal(t, "abcdefgh", StringOf(&array))
	assert.Equal(t, slice, BytesOf(&array))
}

func checkNext[E Key](t *testing.T, key, want E) {
	next, ok := Next(key)
	assert.True(t, ok && next == want, "%v after %v", next, key)
}
