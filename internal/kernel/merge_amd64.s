//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kinds_amd64.h"

// The keys sought ascend, and are taken 16 at a time, in the 64-bit lanes of Y0
// to Y3. Y4 to Y7 hold their positions. Each sorted key in turn is compared with
// all 16, and advances those it is less than, until it is less than none.
#define SORTED SI
#define KEYS   DI
#define POS    R8
#define LANES  R9
#define I      AX // the next sorted key
#define END    CX
#define NEXT   Y8 // that key, in every lane
#define MASK   Y9
#define SIGNS  Y10 // flips the top bit of unsigned keys; otherwise zero

// LOAD*(i, to) loads the i-th four keys. A 32-bit key fills both halves of its
// lane, so that comparing halves gives a whole mask.
#define LOAD64(i, to) VPXOR (32*i)(KEYS), SIGNS, to
#define LOAD32(i, to) VPMOVZXDQ (16*i)(KEYS), to; VPSHUFD $0xA0, to, to; VPXOR to, SIGNS, to

#define MERGE(SIZE, LOAD, BROADCAST, LESS) \
group:                                   \
	LOAD(0, Y0);                         \
	LOAD(1, Y1);                         \
	LOAD(2, Y2);                         \
	LOAD(3, Y3);                         \
	VMOVQ        I, X4;                  \
	VPBROADCASTQ X4, Y4;                 \
	VMOVDQA      Y4, Y5;                 \
	VMOVDQA      Y4, Y6;                 \
	VMOVDQA      Y4, Y7;                 \
	JMP          more;                   \
advance:                                 \
	VPSUBQ       MASK, Y7, Y7;           \
	LESS(NEXT, Y0, MASK);                \
	VPSUBQ       MASK, Y4, Y4;           \
	LESS(NEXT, Y1, MASK);                \
	VPSUBQ       MASK, Y5, Y5;           \
	LESS(NEXT, Y2, MASK);                \
	VPSUBQ       MASK, Y6, Y6;           \
	INCQ         I;                      \
more:                                    \
	CMPQ         I, END;                 \
	JCC          store;                  \
	BROADCAST    (SORTED)(I*SIZE), NEXT; \
	VPXOR        SIGNS, NEXT, NEXT;      \
	LESS(NEXT, Y3, MASK);                \
	VMOVMSKPD    MASK, BX;               \
	TESTL        BX, BX;                 \
	JNE          advance;                \
store:                                   \
	VMOVDQU      Y4, (POS);              \
	VMOVDQU      Y5, 32(POS);            \
	VMOVDQU      Y6, 64(POS);            \
	VMOVDQU      Y7, 96(POS);            \
	ADDQ         $128, POS;              \
	ADDQ         $(16*SIZE), KEYS;       \
	SUBQ         $16, LANES;             \
	JHI          group;                  \
	VZEROUPPER;                          \
	RET

TEXT mergeUint64<>(SB), NOSPLIT, $0
	SIGNS64(SIGNS)
	MERGE(8, LOAD64, VPBROADCASTQ, VLESS_INT64)

TEXT mergeInt64<>(SB), NOSPLIT, $0
	MERGE(8, LOAD64, VPBROADCASTQ, VLESS_INT64)

TEXT mergeFloat64<>(SB), NOSPLIT, $0
	MERGE(8, LOAD64, VPBROADCASTQ, VLESS_FLOAT64)

TEXT mergeUint32<>(SB), NOSPLIT, $0
	SIGNS32(SIGNS)
	MERGE(4, LOAD32, VPBROADCASTD, VLESS_INT32)

TEXT mergeInt32<>(SB), NOSPLIT, $0
	MERGE(4, LOAD32, VPBROADCASTD, VLESS_INT32)

TEXT mergeFloat32<>(SB), NOSPLIT, $0
	MERGE(4, LOAD32, VPBROADCASTD, VLESS_FLOAT32)

// func mergeAVX2(s, keys unsafe.Pointer, pos *int, lanes, lo, hi int, k kind)
TEXT ·mergeAVX2(SB), NOSPLIT, $0-56
	MOVQ  s+0(FP), SORTED
	MOVQ  keys+8(FP), KEYS
	MOVQ  pos+16(FP), POS
	MOVQ  lanes+24(FP), LANES
	MOVQ  lo+32(FP), I
	MOVQ  hi+40(FP), END
	MOVQ  k+48(FP), KIND
	VPXOR SIGNS, SIGNS, SIGNS
	DISPATCH(mergeUint64<>, mergeInt64<>, mergeFloat64<>, mergeUint32<>, mergeInt32<>, mergeFloat32<>)
