// Compares one key with 16 adjacent ones.

#define WINDOW SI
#define SOUGHT Y0 // the key sought, in every lane
#define SIGNS  Y5

// SOUGHT_*(at) loads SOUGHT. The unsigned ones need SIGNS.
#define SOUGHT_64(at)     VPBROADCASTQ at, SOUGHT
#define SOUGHT_32(at)     VPBROADCASTD at, SOUGHT
#define SOUGHT_UINT64(at) SOUGHT_64(at); VPXOR SIGNS, SOUGHT, SOUGHT
#define SOUGHT_UINT32(at) SOUGHT_32(at); VPXOR SIGNS, SOUGHT, SOUGHT

// LESS_*(at, mask) sets the lanes of mask whose keys in memory are less than the
// one sought. Predicate 6 is "not less or equal", which also holds against a NaN.
#define LESS_UINT64(at, mask)  VPXOR at, SIGNS, mask; VPCMPGTQ mask, SOUGHT, mask
#define LESS_INT64(at, mask)   VPCMPGTQ at, SOUGHT, mask
#define LESS_FLOAT64(at, mask) VCMPPD $6, at, SOUGHT, mask
#define LESS_UINT32(at, mask)  VPXOR at, SIGNS, mask; VPCMPGTD mask, SOUGHT, mask
#define LESS_INT32(at, mask)   VPCMPGTD at, SOUGHT, mask
#define LESS_FLOAT32(at, mask) VCMPPS $6, at, SOUGHT, mask

// COUNT*(LESS, to) sets to to twice the number of lesser keys among the 16 at
// WINDOW. Packing shuffles the masks, which does not change their count.
#define COUNT64(LESS, to) \
	LESS((WINDOW), Y1);   \
	LESS(32(WINDOW), Y2); \
	LESS(64(WINDOW), Y3); \
	LESS(96(WINDOW), Y4); \
	VPACKSSDW Y1, Y2, Y1; \
	VPACKSSDW Y3, Y4, Y3; \
	VPACKSSDW Y1, Y3, Y1; \
	VPMOVMSKB Y1, to;     \
	POPCNTL   to, to

#define COUNT32(LESS, to) \
	LESS((WINDOW), Y1);   \
	LESS(32(WINDOW), Y2); \
	VPACKSSDW Y1, Y2, Y1; \
	VPMOVMSKB Y1, to;     \
	POPCNTL   to, to
