package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A race checks every answer, the baselines' too. The speeds are not judged here.
func TestAFewCasesHaveTheRightAnswers(t *testing.T) {
	doc, err := os.ReadFile("../../docs/performance.md")
	require.NoError(t, err)
	for _, s := range subjects() {
		assert.Contains(t, string(doc), "| "+s.name+" | "+s.beside+" |")
		for number := range 4 {
			trial := s.trial(number)
			speed, err := trial.speed(1)
			require.NoError(t, err, "%s: %s", s.name, trial.input)
			assert.Positive(t, speed)
		}
	}
}

func TestANumberDecidesItsInput(t *testing.T) {
	s := subjects()[0]
	assert.Equal(t, s.trial(7), s.trial(7))
	assert.NotEqual(t, s.trial(7).input, s.trial(8).input)
}

func TestSummarize(t *testing.T) {
	results := []result{{speed: 0.25}, {speed: 0.5}}
	for range 18 {
		results = append(results, result{speed: 2})
	}
	assert.Equal(t, []string{"1.68", "0.50", "0.25"}, summarize(results))
}

func TestSavedSpeedsLoad(t *testing.T) {
	path := filepath.Join(t.TempDir(), "speeds")
	require.NoError(t, store(path, map[string]float64{"f 1": 0.5}))
	speeds, err := load(path)
	require.NoError(t, err)
	assert.Equal(t, map[string]float64{"f 1": 0.5}, speeds)
}
