// Compares one key with 16 adjacent ones.

#define WINDOW SI
#define SOUGHT Y0 // the key sought, in every lane
#define SIGNS  Y5

// SOUGHT_*(at) loads SOUGHT. The unsigned ones need SIGNS.
#define SOUGHT_64(at)     VPBROADCASTQ at, SOUGHT
#define SOUGHT_32(at)     VPBROADCASTD at, SOUGHT
#define SOUGHT_UINT64(at) SOUGHT_64(at); VPXOR SIGNS, SOUGHT, SOUGHT
#define SOUGHT_UINT32(at) SOUGHT_32(at); VPXOR SIGNS, SOUGHT, SOUGHT

// The unsigned comparisons, for keys in memory. SOUGHT already has its bit flipped.
#define VLESS_UINT64(at, key, mask) VPXOR at, SIGNS, mask; VLESS_INT64(mask, key, mask)
#define VLESS_UINT32(at, key, mask) VPXOR at, SIGNS, mask; VLESS_INT32(mask, key, mask)

// COUNT*(LESS, to) sets to to twice the number of lesser keys among the 16 at
// WINDOW. Packing shuffles the masks, which does not change their count.
#define COUNT64(LESS, to) \
	LESS((WINDOW), SOUGHT, Y1);   \
	LESS(32(WINDOW), SOUGHT, Y2); \
	LESS(64(WINDOW), SOUGHT, Y3); \
	LESS(96(WINDOW), SOUGHT, Y4); \
	VPACKSSDW Y1, Y2, Y1;         \
	VPACKSSDW Y3, Y4, Y3;         \
	VPACKSSDW Y1, Y3, Y1;         \
	VPMOVMSKB Y1, to;             \
	POPCNTL   to, to

#define COUNT32(LESS, to) \
	LESS((WINDOW), SOUGHT, Y1);   \
	LESS(32(WINDOW), SOUGHT, Y2); \
	VPACKSSDW Y1, Y2, Y1;         \
	VPMOVMSKB Y1, to;             \
	POPCNTL   to, to
