package main

import "strings"

// comment returns the comment at the top of p's assembly file. One comment serves all the routines
// in that file, since they differ only in the kind of key.
func (p primitive) comment() string {
	return "// " + strings.ReplaceAll(strings.TrimSpace(about[p.name]), "\n", "\n// ") + "\n\n"
}

const aboutBisection = `
Invariant: the answer is one of the m positions after a base address, and the key at that address
is less than the one sought, or the address is before the first key. See tools/asm/bisect.go.`

const aboutStrings = `
Invariant: the answer is one of m positions after a register. Each round makes three comparisons
and keeps a quarter. The labels named slow finish a comparison that one vector cannot.
See tools/asm/strings_x86.go.`

// about has the job and the invariant of each primitive's routines.
var about = map[string]string{
	"Bisect": "Each routine counts the adjacent keys that are less than the key sought." + aboutBisection,
	"BisectStrided": "Each routine counts the keys at a stride that are less than the key sought, in bytes." +
		aboutBisection,
	"bisectRecords": "Each routine counts the records whose first bytes are less than a key, in bytes." +
		aboutBisection,
	"bisectStrings": "The routine finds the lower or upper bound of a key among the headers of strings." +
		aboutStrings,
	"bisectLongRecords": "The routine finds the lower or upper bound of a long key among records." + aboutStrings,
	"prefetchAround":    "The routine prefetches the lines on each side of an address. See tools/asm/records_x86.go.",
	"stepRecords": `
The routine takes one step of bisection among records, in every lane. Invariant: the record before
a lane's offset is less than its key. See tools/asm/records_x86.go.`,
	"stepStrings": `
The routine takes one step of bisection among strings, in every lane. Invariant: the string
before a lane's offset comes before its answer. See tools/asm/strings_x86.go.`,
	"narrow": `
Each routine takes some steps of bisection in every lane, with eight lanes in registers at a time.
Invariant: the key before a lane's offset is less than the lane's key.
See tools/asm/narrow_x86.go.`,
	"tally": `
Each routine compares groups of 16 keys with every sorted key. Invariant: each lane of a vector
counts the sorted keys so far that come before its answer. See tools/asm/group_x86.go.`,
	"merge": `
Each routine answers groups of 16 ascending keys. Invariant: no answer of a group is before the
last answer of the group before, which stays in a register. See tools/asm/merge_x86.go.`,
	"match": `
Each routine marks the keys of a that are in b. Invariant: the blocks of a before the current one
have their marks, and the current one has been compared with every key before b's current block.
See tools/asm/match_x86.go.`,
	"agree": `
The routine counts the bytes at the start of two lists that are equal. Invariant: the bytes before
the index are equal. See tools/asm/match_x86.go.`,
	"unite": `
Each routine merges two lists, eight keys at a time. Invariant: the keys consumed so far are the
least of both lists, and room holds each of them once. It stops where a list is out of order. ` +
		`See tools/asm/unite_x86.go.`,
	"copyDistinct": `
Each routine copies keys until it meets a repeat. Invariant: those before the index are copied,
and each differs from the one before it. See tools/asm/unite_x86.go.`,
	"Descend": `
Each routine looks up one key in a tree. Invariant: the answer is under the node whose slot is
in a register, and each level counts that node's lesser keys. See tools/asm/descent.go.`,
	"descendLanes": `
Each routine looks up every lane's key in a tree, with one pass for each level. Invariant: the
answer is under the node whose slot the lane holds. See tools/asm/descent.go.`,
	"lookupLanes": `
Each routine looks up every lane's key in a table. After successive passes, a lane holds
its segment on each level, its cell, where its window starts, and its answer. See tools/asm/lookup_x86.go.`,
}
