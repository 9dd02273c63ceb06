#include "textflag.h"

// func Set(mode Mode)
TEXT ·Set(SB), NOSPLIT, $8-8
	MOVQ    mode+0(FP), AX
	MOVL    AX, BX
	ANDL    $3, BX
	SHLL    $13, BX         // the field RC, whose values are those of Mode
	SHRL    $2, AX
	IMUL3L  $0x8040, AX, AX // the bits FTZ and DAZ
	ORL     BX, AX
	ORL     $0x1f80, AX     // Go's own mode
	MOVL    AX, (SP)
	LDMXCSR (SP)
	RET
