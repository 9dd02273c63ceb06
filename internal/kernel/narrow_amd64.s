//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kinds_amd64.h"

// Invariant: each lane's answer is one of the M positions from its own on.
#define SORTED SI
#define KEYS   DI  // the end of the keys sought
#define POS    R8  // the end of the positions
#define LANES  R9  // minus the number of lanes
#define LANE   R10 // counts from LANES up to 0
#define M      CX
#define HALF   R11
#define AHEAD  R12 // where the next pass will probe a lane at position 0
#define I      AX
#define J      BX

// NARROW makes one pass over the lanes for each halving. A lane prefetches its
// next probe, which then has a whole pass in which to arrive.
#define NARROW(SIZE, LOAD, INTO, IF_LESS) \
	LEAQ       (KEYS)(LANES*SIZE), KEYS;    \
	NEGQ       LANES;                       \
pass:                                       \
	MOVQ       M, HALF;                     \
	SHRQ       $1, HALF;                    \
	JEQ        done;                        \
	SUBQ       HALF, M;                     \
	MOVQ       M, AHEAD;                    \
	SHRQ       $1, AHEAD;                   \
	LEAQ       -SIZE(SORTED)(AHEAD*SIZE), AHEAD; \
	MOVQ       LANES, LANE;                 \
	PCALIGN    $64;                         \
lane:                                       \
	MOVQ       (POS)(LANE*8), I;            \
	LOAD       (KEYS)(LANE*SIZE), INTO;     \
	LEAQ       (I)(HALF*1), J;              \
	IF_LESS(-SIZE(SORTED)(J*SIZE), J, I);   \
	MOVQ       I, (POS)(LANE*8);            \
	PREFETCHT0 (AHEAD)(I*SIZE);             \
	INCQ       LANE;                        \
	JNE        lane;                        \
	JMP        pass;                        \
done:                                       \
	RET

TEXT narrowUint64<>(SB), NOSPLIT, $0
	NARROW(8, MOVQ, KEY, IF_LESS_UINT64)

TEXT narrowInt64<>(SB), NOSPLIT, $0
	NARROW(8, MOVQ, KEY, IF_LESS_INT64)

TEXT narrowFloat64<>(SB), NOSPLIT, $0
	NARROW(8, MOVSD, FKEY, IF_LESS_FLOAT64)

TEXT narrowUint32<>(SB), NOSPLIT, $0
	NARROW(4, MOVL, KEY, IF_LESS_UINT32)

TEXT narrowInt32<>(SB), NOSPLIT, $0
	NARROW(4, MOVL, KEY, IF_LESS_INT32)

TEXT narrowFloat32<>(SB), NOSPLIT, $0
	NARROW(4, MOVSS, FKEY, IF_LESS_FLOAT32)

// func narrowAsm(s, keys unsafe.Pointer, pos *int, lanes, width int, k kind)
TEXT ·narrowAsm(SB), NOSPLIT, $0-48
	MOVQ s+0(FP), SORTED
	MOVQ keys+8(FP), KEYS
	MOVQ pos+16(FP), POS
	MOVQ lanes+24(FP), LANES
	MOVQ width+32(FP), M
	MOVQ k+40(FP), KIND
	INCQ M
	LEAQ (POS)(LANES*8), POS
	DISPATCH(narrowUint64<>, narrowInt64<>, narrowFloat64<>, narrowUint32<>, narrowInt32<>, narrowFloat32<>)
