// Each routine is written once, as a macro, and stamped out for the six kinds of
// key. Its entry point loads the arguments into registers and jumps to one.

#define KIND R13

// DISPATCH jumps to the routine for KIND.
#define DISPATCH(uint64, int64, float64, uint32, int32, float32) \
	CMPQ KIND, $const_kindUint32; \
	JGE  narrowKinds;             \
	CMPQ KIND, $const_kindInt64;  \
	JEQ  toInt64;                 \
	JGT  toFloat64;               \
	JMP  uint64(SB);              \
toInt64:                          \
	JMP  int64(SB);               \
toFloat64:                        \
	JMP  float64(SB);             \
narrowKinds:                      \
	CMPQ KIND, $const_kindInt32;  \
	JEQ  toInt32;                 \
	JGT  toFloat32;               \
	JMP  uint32(SB);              \
toInt32:                          \
	JMP  int32(SB);               \
toFloat32:                        \
	JMP  float32(SB)

// The key that is sought: integers use KEY, floats FKEY.
#define KEY  DX
#define FKEY X0

// IF_LESS_*(at, from, to) copies from to to, without a branch, if the key in
// memory at at is less than the one sought. A NaN in memory sets the carry flag
// as a lesser number does.
#define IF_LESS_UINT64(at, from, to)  CMPQ at, KEY; CMOVQCS from, to
#define IF_LESS_INT64(at, from, to)   CMPQ at, KEY; CMOVQLT from, to
#define IF_LESS_FLOAT64(at, from, to) MOVSD at, X1; UCOMISD FKEY, X1; CMOVQCS from, to
#define IF_LESS_UINT32(at, from, to)  CMPL at, KEY; CMOVQCS from, to
#define IF_LESS_INT32(at, from, to)   CMPL at, KEY; CMOVQLT from, to
#define IF_LESS_FLOAT32(at, from, to) MOVSS at, X1; UCOMISS FKEY, X1; CMOVQCS from, to

// VLESS_*(v, key, mask) sets the lanes of mask in which v is less than key. Only v
// may be in memory. Predicate 6 is "key is not less or equal", which also holds
// against a NaN.
#define VLESS_INT64(v, key, mask)   VPCMPGTQ v, key, mask
#define VLESS_FLOAT64(v, key, mask) VCMPPD $6, v, key, mask
#define VLESS_INT32(v, key, mask)   VPCMPGTD v, key, mask
#define VLESS_FLOAT32(v, key, mask) VCMPPS $6, v, key, mask

// AVX2 compares integers as signed, so unsigned ones have their top bit flipped.
// SIGNS*(to) puts that bit in every lane.
#define SIGNS64(to) VPCMPEQD to, to, to; VPSLLQ $63, to, to
#define SIGNS32(to) VPCMPEQD to, to, to; VPSLLD $31, to, to
