//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kinds_amd64.h"
#include "scan_amd64.h"

#define LEFT  CX // keys still to read
#define TOTAL AX

#define SCAN(SIZE, LOAD, COUNT, LESS) \
	LOAD(key+16(FP));        \
	XORL TOTAL, TOTAL;       \
loop:                        \
	COUNT(LESS, BX);         \
	ADDQ BX, TOTAL;          \
	ADDQ $(16*SIZE), WINDOW; \
	SUBQ $16, LEFT;          \
	JHI  loop;               \
	SHRQ $1, TOTAL;          \
	MOVQ TOTAL, ret+32(FP);  \
	VZEROUPPER;              \
	RET

TEXT scanUint64<>(SB), NOSPLIT, $0
	SIGNS64(SIGNS)
	SCAN(8, SOUGHT_UINT64, COUNT64, VLESS_UINT64)

TEXT scanInt64<>(SB), NOSPLIT, $0
	SCAN(8, SOUGHT_64, COUNT64, VLESS_INT64)

TEXT scanFloat64<>(SB), NOSPLIT, $0
	SCAN(8, SOUGHT_64, COUNT64, VLESS_FLOAT64)

TEXT scanUint32<>(SB), NOSPLIT, $0
	SIGNS32(SIGNS)
	SCAN(4, SOUGHT_UINT32, COUNT32, VLESS_UINT32)

TEXT scanInt32<>(SB), NOSPLIT, $0
	SCAN(4, SOUGHT_32, COUNT32, VLESS_INT32)

TEXT scanFloat32<>(SB), NOSPLIT, $0
	SCAN(4, SOUGHT_32, COUNT32, VLESS_FLOAT32)

// func scanAVX2(first unsafe.Pointer, n int, key uint64, k kind) int
TEXT ·scanAVX2(SB), NOSPLIT, $0-40
	MOVQ first+0(FP), WINDOW
	MOVQ n+8(FP), LEFT
	MOVQ k+24(FP), KIND
	DISPATCH(scanUint64<>, scanInt64<>, scanFloat64<>, scanUint32<>, scanInt32<>, scanFloat32<>)

// func scanAheadAVX2(first unsafe.Pointer, n int, key uint64, k kind) int
TEXT ·scanAheadAVX2(SB), NOSPLIT, $0-40
	MOVQ       first+0(FP), WINDOW
	PREFETCHT0 2048(WINDOW)
	PREFETCHT0 2112(WINDOW)
	JMP        ·scanAVX2(SB)
