package arch

import "unsafe"

// This file compares the addresses of slices. The "room" of a slice is its spare capacity. Each
// function takes both addresses in one expression with no call, so the stack cannot move in between.

// MayOverwrite reports whether appending up to n elements to out, without growing it, could write to s.
// It may also report true if there is no room, or if s is empty.
func MayOverwrite[E, T any](out []E, n int, s []T) bool {
	// The room and s overlap if s ends after the room starts, by less than the sum of their lengths.
	bytes := uintptr(len(s)) * unsafe.Sizeof(s[0])
	ahead := uintptr(unsafe.Pointer(unsafe.SliceData(s))) - uintptr(unsafe.Pointer(unsafe.SliceData(out))) +
		bytes - uintptr(len(out))*unsafe.Sizeof(out[0])
	return ahead < bytes+uintptr(min(n, cap(out)-len(out)))*unsafe.Sizeof(out[0]) && ahead != 0
}

// StartsInside reports whether the room of out starts inside s, after its first element.
func StartsInside[E Key](out, s []E) bool {
	ahead := uintptr(unsafe.Pointer(unsafe.SliceData(out))) - uintptr(unsafe.Pointer(unsafe.SliceData(s))) +
		uintptr(len(out))*unsafe.Sizeof(s[0])
	return ahead < uintptr(len(s))*unsafe.Sizeof(s[0]) && ahead != 0
}

// OffsetInRoom returns how many elements of out lie between the end of out and the start of s. That is
// negative if s starts earlier. The two must be in the same array.
func OffsetInRoom[E, T any](out []E, s []T) int {
	bytes := uintptr(unsafe.Pointer(unsafe.SliceData(s))) - uintptr(unsafe.Pointer(unsafe.SliceData(out)))
	return int(bytes)/int(unsafe.Sizeof(out[0])) - len(out)
}
