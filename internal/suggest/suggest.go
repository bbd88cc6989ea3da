// Package suggest finds the name that a mistyped one was meant to be.
package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

const (
	// maxLength bounds the work: the edit distance is quadratic in the length,
	// and nobody types a longer name.
	maxLength = 100

	// lettersPerSlip is the length of name for which one more slip is allowed.
	// More lenient hints point at unrelated names.
	lettersPerSlip = 3

	// minPrefix is the shortest text that is taken for an abbreviation.
	minPrefix = 3
)

// Hint returns ` (did you mean "x"?)`, ready to append to a message, where x is
// the known name closest to name. It returns "" if none is close. Of equally
// close names, the first wins.
func Hint(name string, known []string) string {
	if name == "" || len(name) > maxLength {
		return ""
	}
	best, least := "", 0
	for _, candidate := range known {
		if candidate == name || len(candidate) > maxLength {
			continue
		}
		d, near := distance(strings.ToLower(name), strings.ToLower(candidate))
		if near && (best == "" || d < least) {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", best)
}

// distance counts the slips between two names, and reports whether they are
// few enough for one to be taken for the other.
func distance(typed, candidate string) (slips int, near bool) {
	if swapped(typed, candidate) {
		return 1, true
	}
	slips = levenshtein.ComputeDistance(typed, candidate)
	length := max(utf8.RuneCountInString(typed), utf8.RuneCountInString(candidate))
	abbreviated := len(typed) >= minPrefix && strings.HasPrefix(candidate, typed)
	return slips, abbreviated || slips < length && slips <= max(1, length/lettersPerSlip)
}

// swapped reports whether a and b differ by the order of two neighbouring
// letters, which is one slip of the fingers but two edits.
func swapped(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range len(a) - 1 {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
