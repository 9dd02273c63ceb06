//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kinds_amd64.h"

#define NEXT  SI
#define LEFT  CX // keys still to read
#define COUNT AX // two for each lesser key
#define KEYS  Y0 // the key sought, in every lane
#define SIGNS Y5 // the sign bit, in every lane

// LESS_*(at, mask) sets the lanes of mask whose keys in memory are less than the
// one sought. AVX2 compares integers as signed, so unsigned ones have their top
// bit flipped. Predicate 6 is "the key sought is not less or equal", which
// also holds against a NaN.
#define LESS_UINT64(at, mask)  VPXOR at, SIGNS, mask; VPCMPGTQ mask, KEYS, mask
#define LESS_INT64(at, mask)   VPCMPGTQ at, KEYS, mask
#define LESS_FLOAT64(at, mask) VCMPPD $6, at, KEYS, mask
#define LESS_UINT32(at, mask)  VPXOR at, SIGNS, mask; VPCMPGTD mask, KEYS, mask
#define LESS_INT32(at, mask)   VPCMPGTD at, KEYS, mask
#define LESS_FLOAT32(at, mask) VCMPPS $6, at, KEYS, mask

// MASK64 and MASK32 compare the next 16 keys, and leave two bytes for each in Y1.
// Packing shuffles them, which does not change their count.
#define MASK64(LESS) \
	LESS((NEXT), Y1);     \
	LESS(32(NEXT), Y2);   \
	LESS(64(NEXT), Y3);   \
	LESS(96(NEXT), Y4);   \
	VPACKSSDW Y1, Y2, Y1; \
	VPACKSSDW Y3, Y4, Y3; \
	VPACKSSDW Y1, Y3, Y1; \
	ADDQ      $128, NEXT

#define MASK32(LESS) \
	LESS((NEXT), Y1);     \
	LESS(32(NEXT), Y2);   \
	VPACKSSDW Y1, Y2, Y1; \
	ADDQ      $64, NEXT

#define SCAN(MASK, LESS) \
	XORL      COUNT, COUNT;      \
loop:                            \
	MASK(LESS);                  \
	VPMOVMSKB Y1, BX;            \
	POPCNTL   BX, BX;            \
	ADDQ      BX, COUNT;         \
	SUBQ      $16, LEFT;         \
	JHI       loop;              \
	SHRQ      $1, COUNT;         \
	MOVQ      COUNT, ret+32(FP); \
	VZEROUPPER;                  \
	RET

TEXT scanUint64<>(SB), NOSPLIT, $0
	VPBROADCASTQ key+16(FP), KEYS
	VPCMPEQD     SIGNS, SIGNS, SIGNS
	VPSLLQ       $63, SIGNS, SIGNS
	VPXOR        SIGNS, KEYS, KEYS
	SCAN(MASK64, LESS_UINT64)

TEXT scanInt64<>(SB), NOSPLIT, $0
	VPBROADCASTQ key+16(FP), KEYS
	SCAN(MASK64, LESS_INT64)

TEXT scanFloat64<>(SB), NOSPLIT, $0
	VPBROADCASTQ key+16(FP), KEYS
	SCAN(MASK64, LESS_FLOAT64)

TEXT scanUint32<>(SB), NOSPLIT, $0
	VPBROADCASTD key+16(FP), KEYS
	VPCMPEQD     SIGNS, SIGNS, SIGNS
	VPSLLD       $31, SIGNS, SIGNS
	VPXOR        SIGNS, KEYS, KEYS
	SCAN(MASK32, LESS_UINT32)

TEXT scanInt32<>(SB), NOSPLIT, $0
	VPBROADCASTD key+16(FP), KEYS
	SCAN(MASK32, LESS_INT32)

TEXT scanFloat32<>(SB), NOSPLIT, $0
	VPBROADCASTD key+16(FP), KEYS
	SCAN(MASK32, LESS_FLOAT32)

// func scanAVX2(first unsafe.Pointer, n int, key uint64, k kind) int
TEXT ·scanAVX2(SB), NOSPLIT, $0-40
	MOVQ first+0(FP), NEXT
	MOVQ n+8(FP), LEFT
	MOVQ k+24(FP), KIND
	DISPATCH(scanUint64<>, scanInt64<>, scanFloat64<>, scanUint32<>, scanInt32<>, scanFloat32<>)
