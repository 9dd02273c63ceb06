//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kinds_amd64.h"
#include "scan_amd64.h"

#define SORTED R8
#define KEYS   DI
#define POS    R9
#define LANES  R10
#define FULL   R11
#define FULLS  R12 // how many lanes FULL lists
#define LANE   CX
#define I      AX

// The first loop starts every window on its way, so that the misses overlap. The
// second lists each lane in FULL, and keeps the entry if its count was 16.
#define SCAN_LANES(SIZE, LOAD, COUNT, LESS) \
	XORL       LANE, LANE;                \
fetch:                                    \
	MOVQ       (POS)(LANE*8), I;          \
	PREFETCHT0 (SORTED)(I*SIZE);          \
	PREFETCHT0 (15*SIZE)(SORTED)(I*SIZE); \
	INCQ       LANE;                      \
	CMPQ       LANE, LANES;               \
	JCS        fetch;                     \
	XORL       LANE, LANE;                \
	XORL       FULLS, FULLS;              \
lane:                                     \
	MOVQ       (POS)(LANE*8), I;          \
	LEAQ       (SORTED)(I*SIZE), WINDOW;  \
	LOAD((KEYS)(LANE*SIZE));              \
	COUNT(LESS, BX);                      \
	SHRL       $1, BX;                    \
	ADDQ       BX, I;                     \
	MOVQ       I, (POS)(LANE*8);          \
	MOVQ       LANE, (FULL)(FULLS*8);     \
	SHRL       $4, BX;                    \
	ADDQ       BX, FULLS;                 \
	INCQ       LANE;                      \
	CMPQ       LANE, LANES;               \
	JCS        lane;                      \
	MOVQ       FULLS, ret+48(FP);         \
	VZEROUPPER;                           \
	RET

TEXT lanesUint64<>(SB), NOSPLIT, $0
	SIGNS64(SIGNS)
	SCAN_LANES(8, SOUGHT_UINT64, COUNT64, VLESS_UINT64)

TEXT lanesInt64<>(SB), NOSPLIT, $0
	SCAN_LANES(8, SOUGHT_64, COUNT64, VLESS_INT64)

TEXT lanesFloat64<>(SB), NOSPLIT, $0
	SCAN_LANES(8, SOUGHT_64, COUNT64, VLESS_FLOAT64)

TEXT lanesUint32<>(SB), NOSPLIT, $0
	SIGNS32(SIGNS)
	SCAN_LANES(4, SOUGHT_UINT32, COUNT32, VLESS_UINT32)

TEXT lanesInt32<>(SB), NOSPLIT, $0
	SCAN_LANES(4, SOUGHT_32, COUNT32, VLESS_INT32)

TEXT lanesFloat32<>(SB), NOSPLIT, $0
	SCAN_LANES(4, SOUGHT_32, COUNT32, VLESS_FLOAT32)

// func scanLanesAVX2(s, keys unsafe.Pointer, pos *int, lanes int, full *int, k kind) int
TEXT ·scanLanesAVX2(SB), NOSPLIT, $0-56
	MOVQ s+0(FP), SORTED
	MOVQ keys+8(FP), KEYS
	MOVQ pos+16(FP), POS
	MOVQ lanes+24(FP), LANES
	MOVQ full+32(FP), FULL
	MOVQ k+40(FP), KIND
	DISPATCH(lanesUint64<>, lanesInt64<>, lanesFloat64<>, lanesUint32<>, lanesInt32<>, lanesFloat32<>)
