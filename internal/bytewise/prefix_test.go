package bytewise

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestChoiceOfMethod(t *testing.T) {
	words := func(shape keyset.RecordShape) arch.Records {
		return arch.RecordsOf(keyset.Records(shape, manyRecords), shape.Bytes, arch.Key128Bytes)
	}
	assert.True(t, prefixesAreEven(words(keyset.Hashes)))
	assert.False(t, prefixesAreEven(words(keyset.PaddedWords)))
	assert.True(t, prefixesDiffer(words(keyset.Hashes)))
	assert.False(t, prefixesDiffer(words(keyset.SharedPrefix)))
	assert.False(t, prefixesDiffer(words(keyset.Grouped48)))
}
