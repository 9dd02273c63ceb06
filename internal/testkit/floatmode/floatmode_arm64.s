#include "textflag.h"

// func Set(mode Mode)
TEXT ·Set(SB), NOSPLIT, $0-8
	MOVD  mode+0(FP), R0
	LSR   $2, R0, R1
	LSL   $24, R1        // the bit FZ
	UBFX  $0, R0, $1, R2 // the field RMode has the two bits of a direction in the other order
	ORR   R2<<23, R1
	UBFX  $1, R0, $1, R2
	ORR   R2<<22, R1
	MOVD  R1, FPCR
	RET
