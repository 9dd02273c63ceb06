//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kinds_amd64.h"

// This is narrowAsm for a whole chunk that starts at one position, a vector of
// lanes at a time. Until the end, positions count from there, and are as wide as
// the keys.
#define SORTED SI
#define KEYS   DI
#define POS    R8
#define M      CX
#define START  R9
#define PROBE  R10 // where a lane at position 0 probes in this pass
#define LANE   BX  // in bytes
#define HALF   Y0
#define AT     Y1
#define PROBED Y2
#define MASK   Y3
#define SIGNS  Y4 // flips the top bit of unsigned keys; otherwise zero

// WIDEN* loads the four positions from LANE on, which now counts lanes. They are
// stored back from the last to the first, so that none is overwritten unread.
#define WIDEN64 VMOVDQU (POS)(LANE*8), AT
#define WIDEN32 VPMOVZXDQ (POS)(LANE*4), AT

#define BISECT(SIZE, BROADCAST, GATHER, ADD, LESS, WIDEN) \
	LEAQ         (SORTED)(START*SIZE), SORTED;   \
	JMP          passes;                         \
pass:                                            \
	SUBQ         AX, M;                          \
	VMOVQ        AX, X0;                         \
	BROADCAST    X0, HALF;                       \
	LEAQ         -SIZE(SORTED)(AX*SIZE), PROBE;  \
	XORL         LANE, LANE;                     \
lane:                                            \
	VMOVDQU      (POS)(LANE*1), AT;              \
	VPCMPEQD     MASK, MASK, MASK;               \
	VPXOR        PROBED, PROBED, PROBED;         \
	GATHER       MASK, (PROBE)(AT*SIZE), PROBED; \
	VPXOR        SIGNS, PROBED, PROBED;          \
	VPXOR        (KEYS)(LANE*1), SIGNS, MASK;    \
	LESS(PROBED, MASK, MASK);                    \
	VPAND        HALF, MASK, MASK;               \
	ADD          MASK, AT, AT;                   \
	VMOVDQU      AT, (POS)(LANE*1);              \
	ADDQ         $32, LANE;                      \
	CMPQ         LANE, $(const_chunkKeys*SIZE);  \
	JCS          lane;                           \
passes:                                          \
	MOVQ         M, AX;                          \
	SHRQ         $1, AX;                         \
	JNE          pass;                           \
	VMOVQ        START, X0;                      \
	VPBROADCASTQ X0, HALF;                       \
	MOVQ         $(const_chunkKeys-4), LANE;     \
widen:                                           \
	WIDEN;                                       \
	VPADDQ       HALF, AT, AT;                   \
	VMOVDQU      AT, (POS)(LANE*8);              \
	SUBQ         $4, LANE;                       \
	JCC          widen;                          \
	VZEROUPPER;                                  \
	RET

TEXT gatherUint64<>(SB), NOSPLIT, $0
	SIGNS64(SIGNS)
	BISECT(8, VPBROADCASTQ, VPGATHERQQ, VPADDQ, VLESS_INT64, WIDEN64)

TEXT gatherInt64<>(SB), NOSPLIT, $0
	BISECT(8, VPBROADCASTQ, VPGATHERQQ, VPADDQ, VLESS_INT64, WIDEN64)

TEXT gatherFloat64<>(SB), NOSPLIT, $0
	BISECT(8, VPBROADCASTQ, VPGATHERQQ, VPADDQ, VLESS_FLOAT64, WIDEN64)

TEXT gatherUint32<>(SB), NOSPLIT, $0
	SIGNS32(SIGNS)
	BISECT(4, VPBROADCASTD, VPGATHERDD, VPADDD, VLESS_INT32, WIDEN32)

TEXT gatherInt32<>(SB), NOSPLIT, $0
	BISECT(4, VPBROADCASTD, VPGATHERDD, VPADDD, VLESS_INT32, WIDEN32)

TEXT gatherFloat32<>(SB), NOSPLIT, $0
	BISECT(4, VPBROADCASTD, VPGATHERDD, VPADDD, VLESS_FLOAT32, WIDEN32)

// func gatherAVX2(s, keys unsafe.Pointer, pos *int, lo, width int, k kind)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-48
	MOVQ  s+0(FP), SORTED
	MOVQ  keys+8(FP), KEYS
	MOVQ  pos+16(FP), POS
	MOVQ  lo+24(FP), START
	MOVQ  width+32(FP), M
	MOVQ  k+40(FP), KIND
	INCQ  M
	VPXOR SIGNS, SIGNS, SIGNS
	DISPATCH(gatherUint64<>, gatherInt64<>, gatherFloat64<>, gatherUint32<>, gatherInt32<>, gatherFloat32<>)
