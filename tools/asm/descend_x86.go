package main

import (
	"math"

	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An x86Tree is the descender for amd64. Node holds a slot, as arch.Tree defines it.
type x86Tree struct {
	structure
	origin, depth, node reg.GPVirtual
	key                 op.Op
}

func (g *x86) tree() *x86Tree {
	l := g.structure("Tree")
	return &x86Tree{structure: l, origin: g.word(l.field("origin")), depth: g.word(l.field("Depth"))}
}

// addChild counts the lesser keys in the node at m, and moves t.node on by that many nodes.
func (t *x86Tree) addChild(m op.Mem, setFirstChild func()) {
	c := t.countLess(m, t.windowKeys(), t.key, nil)
	scale := min(t.windowKeys()/c.times, 8)
	t.shiftRight(log2(c.times*scale)-log2(t.windowKeys()), c)
	setFirstChild()
	t.LEAQ(indexed(t.node, c, scale), t.node)
}

func (t *x86Tree) nodeAddress() op.Mem { return indexed(t.origin, t.node, t.size) }
func (t *x86Tree) leafAddress() op.Mem { return indexed(t.word(t.field("keys")), t.node, t.size) }

func (t *x86Tree) top() {
	t.addChild(at(t.word(t.field("root")), 0), func() { t.node = t.word(t.field("rootChildren")) })
}

func (t *x86Tree) descend() {
	t.addChild(t.nodeAddress(), func() { t.IMUL3Q(imm(t.windowKeys()+1), t.node, t.node) })
}

// leaf moves the window of the first or the last leaf to lie within the keys. Only those two leaves need
// that, so a branch takes less time than two conditional moves.
func (t *x86Tree) leaf() {
	edge := t.label("firstOrLastLeaf")
	inside := t.label("window")
	node := t.node
	t.SUBQ(t.field("firstKey"), node)
	t.CMPQ(node, t.field("lastWindow"))
	t.JHI(edge)
	t.mark(inside)
	t.aside(edge, inside, func() {
		t.NOTQ(node)
		t.SARQ(imm(63), node) // all ones, unless the leaf starts before the keys
		t.ANDQ(t.field("lastWindow"), node)
	})
}

func (t *x86Tree) answer() { t.window(t.leafAddress(), t.node, t.key) }

func (t *x86Tree) jumpIfLevelsLeft(to label) {
	t.DECQ(t.depth)
	t.JNE(to)
}

func (t *x86Tree) jumpIfNoLevelLeft(to label) {
	t.DECQ(t.depth)
	t.JEQ(to)
}

func (t *x86Tree) pass(_ bool, body func()) {
	t.eachLane(func(key, slot op.Mem) reg.Register {
		t.node = t.word(slot)
		t.key = t.load(key)
		body()
		return t.node
	})
}

func (t *x86Tree) prefetchNode() { t.prefetchWindow(t.nodeAddress(), true) }
func (t *x86Tree) prefetchLeaf() { t.prefetchWindow(t.leafAddress(), true) }

// From guessDepth levels on, the last level and the leaves are seldom in cache (BenchmarkSkewed, with 20,000
// bursts). A guess prefetches guessLines cache lines.
const (
	guessDepth = 4
	guessLines = 6
)

// guessLeaf takes a deep tree down to its last level. While that node is on its way from memory, it prefetches the
// keys under the node that are likely to hold the answer, so that a lookup waits once and not twice.
func (t *x86Tree) guessLeaf() {
	if t.size < 4 {
		return
	}
	deep := t.label("deep")
	t.CMPQ(t.depth, imm(guessDepth))
	t.JGE(deep)
	t.aside(deep, t.mark(t.label("shallow")), func() {
		parent := t.GP64()
		level := t.mark(t.label("upperLevel"))
		t.MOVQ(t.node, parent)
		t.descend()
		t.DECQ(t.depth)
		t.CMPQ(t.depth, imm(1))
		t.JNE(level)

		// The node is child c of its parent, whose keys c-1 and c bound the keys under the node. For the first
		// and the last child, one of those reads is from a neighbour of the parent, and the guess is poor.
		high := t.word(t.node)
		t.SUBQ(parent, high)
		t.SHRQ(imm(log2(t.windowKeys())), high) // (17*parent + 16*c - parent) / 16
		low := indexed(t.origin, high, t.size).Offset(-t.size)
		share := t.rise(low, t.arg("key"))
		t.VDIVSS(t.rise(low, low.Offset(t.size)), share, share)
		under := t.windowKeys() * (t.windowKeys() + 1)
		t.VMULSS(t.constant("keysUnderNode", uint64(math.Float32bits(float32(under)))), share, share)
		guess := t.GP64() // any number will do, since a prefetch never faults
		t.VCVTTSS2SIQ(share, guess)

		t.IMUL3Q(imm(t.windowKeys()+1), t.node, high)
		t.SUBQ(t.field("firstKey"), high)
		t.ADDQ(guess, high)
		keys := t.word(t.field("keys"))
		for line := range guessLines {
			t.PREFETCHT0(indexed(keys, high, t.size).Offset((2*line - guessLines + 1) * lineBytes / 2))
		}
	})
}

// rise returns twice the difference of two keys, as a float32. It subtracts their bits, which between close floats
// is about in proportion too. Doubling drops the top bit, which a node may have flipped.
func (t *x86Tree) rise(from, to op.Mem) reg.VecVirtual {
	difference, x := t.GP64(), t.XMM()
	t.VXORPS(x, x, x)
	if t.size == 4 {
		t.MOVL(to, difference.As32())
		t.SUBL(from, difference.As32())
		t.ADDL(difference.As32(), difference.As32())
		t.VCVTSI2SSL(difference.As32(), x, x)
	} else {
		t.MOVQ(to, difference)
		t.SUBQ(from, difference)
		t.ADDQ(difference, difference)
		t.VCVTSI2SSQ(difference, x, x)
	}
	return x
}

func (g *x86) descend() {
	t := g.tree()
	t.key = t.load(g.arg("key"))
	descendOnce(t)
	next := t.leafAddress()
	found := g.address(g.ReturnIndex(1))
	end := g.label("absent")
	g.CMPQ(t.window(next, t.node, t.key), imm(g.windowKeys()))
	g.JEQ(end)
	g.isLess(g.scalar(g.arg("key")), next) // for its zero flag
	if g.class == float {
		g.JPS(end) // a NaN sets the zero flag too
	}
	g.SETEQ(found)
	g.leave(t.node)
	g.mark(end)
	g.MOVB(imm(0), found)
	g.leave(t.node)
}

func (g *x86) descendLanes() {
	t := g.tree()
	t.takeLanes()
	descendInPasses(t)
	g.VZEROUPPER()
	g.RET()
}
