// Package conformance is the test suite that holds the public API against the standard library,
// for every type of key and on every back end. It has only tests.
//
// oracle_test.go checks every search of numbers on one input, and checkStrings, checkBytes,
// checkJoin and checkFile do the same for their functions. The other files supply the inputs.
// So a function that is added to one of those checks gets all the inputs, and the guard pages.
package conformance
