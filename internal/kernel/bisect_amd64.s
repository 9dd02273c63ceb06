//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kinds_amd64.h"

// Invariant: the answer is one of M positions, and BEFORE points one stride
// before the first of them. The M-1 keys after BEFORE tell them apart. They all
// lie in the slice, and no other key is read.
#define BEFORE SI
#define M      CX
#define STRIDE R8
#define ORIGIN DI  // BEFORE at the start
#define FAR    R11 // M from which loads miss the cache; 1 if none do
#define PART   AX  // the length of a part: first in keys, then in bytes
#define AHEAD  BX
#define P1     R9
#define P2     R10

// QUARTER keeps one of three parts of PART positions, or the rest.
#define QUARTER(IF_LESS) \
	LEAQ  (PART)(PART*2), P1;   \
	SUBQ  P1, M;                \
	IMULQ STRIDE, PART;         \
	LEAQ  (BEFORE)(PART*1), P1; \
	LEAQ  (BEFORE)(PART*2), P2; \
	ADDQ  P2, PART;             \
	IF_LESS((P1), P1, BEFORE);  \
	IF_LESS((P2), P2, BEFORE);  \
	IF_LESS((PART), PART, BEFORE)

// MIDDLE halves M, and points PART at the key between the two halves.
#define MIDDLE \
	MOVQ  M, PART;      \
	SHRQ  $1, PART;     \
	SUBQ  PART, M;      \
	IMULQ STRIDE, PART; \
	ADDQ  BEFORE, PART

// PREFETCH fetches the keys a quarter and three quarters of the way through the
// M positions after a, and those after b.
#define PREFETCH(a, b) \
	MOVQ       M, AHEAD;                \
	SHRQ       $2, AHEAD;               \
	IMULQ      STRIDE, AHEAD;           \
	PREFETCHT0 (a)(AHEAD*1);            \
	PREFETCHT0 (b)(AHEAD*1);            \
	LEAQ       (AHEAD)(AHEAD*2), AHEAD; \
	PREFETCHT0 (a)(AHEAD*1);            \
	PREFETCHT0 (b)(AHEAD*1)

// TOP takes the levels that stay in cache: down to FAR, or one step of a long
// input without it. It cuts parts a little short of a quarter. Otherwise the
// probes of a power-of-two length would compete for a few cache sets.
#define SKEW        1013 // in 4096ths
#define SKEWED_FROM 2048

#define TOP(IF_LESS) \
	CMPQ   M, $SKEWED_FROM; \
	JCS    topped;          \
	CMPQ   M, FAR;          \
	JLS    topped;          \
top:                        \
	IMUL3Q $SKEW, M, PART;  \
	SHRQ   $12, PART;       \
	QUARTER(IF_LESS);       \
	CMPQ   FAR, $1;         \
	JEQ    quarter;         \
	CMPQ   M, FAR;          \
	JHI    top;             \
topped:

// COLD halves the window, fetching all four keys that the step after next may
// read, until the prefetches have covered the rest. It is skipped if the key
// sought reaches the end of the window: its run is then probably long, and keys
// with long runs are few enough to stay cached.
#define COVERED 192 // bytes in AHEAD

#define COLD(IF_LESS, CMP) \
	CMPQ  FAR, $1;                 \
	JEQ   quarter;                 \
	LEAQ  -1(M), PART;             \
	IMULQ STRIDE, PART;            \
	CMP   (BEFORE)(PART*1), KEY;   \
	JEQ   quarters;                \
	PREFETCH(BEFORE, BEFORE);      \
cold:                              \
	MIDDLE;                        \
	PREFETCH(BEFORE, PART);        \
	IF_LESS((PART), PART, BEFORE); \
	CMPQ  AHEAD, $COVERED;         \
	JHI   cold;                    \
	JMP   quarters

// BOTTOM finishes in cache.
#define BOTTOM(IF_LESS) \
quarter:                           \
	MOVQ M, PART;                  \
	SHRQ $2, PART;                 \
	QUARTER(IF_LESS);              \
quarters:                          \
	CMPQ M, $4;                    \
	JCC  quarter;                  \
	CMPQ M, $1;                    \
	JEQ  done;                     \
half:                              \
	MIDDLE;                        \
	IF_LESS((PART), PART, BEFORE); \
	CMPQ M, $1;                    \
	JHI  half;                     \
done:

#define BISECT(IF_LESS, CMP) \
	TOP(IF_LESS);            \
	COLD(IF_LESS, CMP);      \
	BOTTOM(IF_LESS);         \
	SUBQ ORIGIN, BEFORE;     \
	MOVQ BEFORE, ret+48(FP); \
	RET

TEXT bisectUint64<>(SB), NOSPLIT, $0
	BISECT(IF_LESS_UINT64, CMPQ)

TEXT bisectInt64<>(SB), NOSPLIT, $0
	BISECT(IF_LESS_INT64, CMPQ)

TEXT bisectFloat64<>(SB), NOSPLIT, $0
	MOVQ KEY, FKEY
	BISECT(IF_LESS_FLOAT64, CMPQ)

TEXT bisectUint32<>(SB), NOSPLIT, $0
	BISECT(IF_LESS_UINT32, CMPL)

TEXT bisectInt32<>(SB), NOSPLIT, $0
	BISECT(IF_LESS_INT32, CMPL)

TEXT bisectFloat32<>(SB), NOSPLIT, $0
	MOVQ KEY, FKEY
	BISECT(IF_LESS_FLOAT32, CMPL)

// func bisectAsm(first unsafe.Pointer, n, stride, far int, key uint64, k kind) uint
TEXT ·bisectAsm(SB), NOSPLIT, $0-56
	MOVQ first+0(FP), BEFORE
	MOVQ n+8(FP), M
	MOVQ stride+16(FP), STRIDE
	MOVQ far+24(FP), FAR
	MOVQ key+32(FP), KEY
	MOVQ k+40(FP), KIND
	INCQ M
	INCQ FAR
	SUBQ STRIDE, BEFORE
	MOVQ BEFORE, ORIGIN
	DISPATCH(bisectUint64<>, bisectInt64<>, bisectFloat64<>, bisectUint32<>, bisectInt32<>, bisectFloat32<>)
