//go:build !linux && !darwin

package conformance

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// onEachGuard runs test in ordinary memory, since package syscall has no Mprotect here.
func onEachGuard(t *testing.T, test func(t require.TestingT)) { test(t) }
