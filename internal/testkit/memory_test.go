package testkit

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAllocatedCountsWhatEveryCallAllocates(t *testing.T) {
	kept, calls := make([][]byte, 2), 0
	objects, bytes := Allocated(func() {
		kept[0] = make([]byte, 1024)
		if calls++; calls%2 == 1 {
			kept[1] = make([]byte, 64)
		}
	})
	assert.Equal(t, 1, objects)
	assert.Equal(t, 1024, bytes)
}
