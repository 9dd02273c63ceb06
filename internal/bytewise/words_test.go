package bytewise

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/hybridsearch/hybridsearch/internal/arch"
	"github.com/hybridsearch/hybridsearch/internal/keyset"
)

func TestChoiceOfMethod(t *testing.T) {
	words := func(shape keyset.RecordShape) arch.Words {
		return arch.WordsOf(keyset.Records(shape, manyWords), shape.Bytes, arch.WordBytes)
	}
	assert.True(t, wordsAreEven(words(keyset.Hashes)))
	assert.False(t, wordsAreEven(words(keyset.PaddedWords)))
	assert.True(t, wordsDiffer(words(keyset.Hashes)))
	assert.False(t, wordsDiffer(words(keyset.SharedPrefix)))
	assert.False(t, wordsDiffer(words(keyset.Grouped48)))
}
