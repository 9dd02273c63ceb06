package kernel

// lanes is the working space for a chunk of keys, with an entry for each.
type lanes struct {
	ranks   [chunkKeys]uint64
	cells   [chunkKeys]uint32
	crowded [chunkKeys]int // not by lane: the lanes that a scan did not settle
}

// SearchBatch does what the function SearchBatch does.
func (t *Table[E]) SearchBatch(pos []int, keys []E) {
	if t.cells == nil {
		SearchBatch(pos, t.keys, keys)
		return
	}
	var l lanes
	for len(keys) > 0 {
		n := min(len(keys), chunkKeys)
		if !t.mergeChunk(pos[:n], keys[:n]) {
			t.searchChunk(&l, pos[:n], keys[:n])
		}
		pos, keys = pos[n:], keys[n:]
	}
}

// mergeChunk answers keys and reports true if they ascend densely enough to merge.
func (t *Table[E]) mergeChunk(pos []int, keys []E) bool {
	if !viewOf(t.keys).vectorized() || !ascendingChunk(keys) {
		return false
	}
	lo, _ := t.Search(keys[0], Lower)
	hi, _ := t.Search(keys[chunkKeys-1], Lower)
	return merge(pos, t.keys, keys, lo, hi)
}

// searchChunk takes one to chunkKeys keys through each stage of a lookup together,
// so that the cache misses of a stage overlap. The stages are functions of their
// own, kept from inlining, so that each loop has all the registers.
func (t *Table[E]) searchChunk(l *lanes, pos []int, keys []E) {
	enter(l, keys, t.root.low, t.root.scale, t.root.last)
	for range t.depth {
		descend(l, len(keys), t.nodes)
	}
	starts := t.cells
	for j, c := range l.cells[:len(pos)] {
		pos[j] = int(starts[c])
	}
	if n := scanLanes(&l.crowded, pos, t.keys, keys); n > 0 {
		t.finishCrowded(l, n, pos, keys)
	}
	placeNaNs(pos, keys)
}

// enter sets each key's rank, and its child of the root.
//
//go:noinline
func enter[E Number](l *lanes, keys []E, low, scale uint64, last uint32) {
	root := node{low: low, scale: scale, last: last}
	for j, key := range keys[:min(len(keys), chunkKeys)] {
		r := rank(key)
		l.ranks[j], l.cells[j] = r, uint32(root.child(r))
	}
}

// descend takes the first n lanes down one level.
//
//go:noinline
func descend(l *lanes, n int, nodes []node) {
	for j, r := range l.ranks[:n] {
		l.cells[j] = uint32(nodes[l.cells[j]].child(r))
	}
}

// finishCrowded bisects for the n lanes that ran off the end of their scan, all in
// windows as wide as the widest of their cells.
func (t *Table[E]) finishCrowded(l *lanes, n int, pos []int, keys []E) {
	var (
		somePos  [chunkKeys]int
		someKeys [chunkKeys]E
		widest   int
	)
	for _, j := range l.crowded[:n] {
		widest = max(widest, t.end(int(l.cells[j]))-pos[j])
	}
	for k, j := range l.crowded[:n] {
		somePos[k], someKeys[k] = min(pos[j], len(t.keys)-widest), keys[j]
	}
	narrow(somePos[:n], t.keys, someKeys[:n], widest)
	for k, j := range l.crowded[:n] {
		pos[j] = somePos[k]
	}
}
