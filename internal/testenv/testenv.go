// Package testenv lets tests depend on programs that a machine may lack.
package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// requireVariable, when set to 1, turns a missing program from a skip into a
// failure, so that CI cannot pass by skipping.
const requireVariable = "GNEPBENCH_REQUIRE_TOOLS"

// Need returns the path of the first of the programs that is installed. If
// there is none, it ends the test with [Missing].
func Need(t testing.TB, programs ...string) string {
	t.Helper()
	for _, name := range programs {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, programs[0]+" is not installed")
	return ""
}

// Missing skips the test for the given reason, or fails it where all tools
// are required.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv(requireVariable) == "1" {
		t.Fatalf("%s, and %s=1", reason, requireVariable)
	}
	t.Skip(reason)
}
