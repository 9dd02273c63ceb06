package kernel

// scanGo returns how many of 16 sorted keys are less than key, which must not
// be NaN. It is the twin of scanAVX2.
func scanGo[E Number](w *[16]E, key E) int {
	i := 4 * (below(w[3], key) + below(w[7], key) + below(w[11], key)) & 12 // the mask spares a bounds check
	return i + below(w[i], key) + below(w[i+1], key) + below(w[i+2], key) + below(w[i+3], key)
}
