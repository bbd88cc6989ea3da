// Package campaign plans a set of runs, executes it into a result folder, and
// resumes and merges such folders.
//
// A [Manifest] is the plan, and says all that is needed to repeat it. While a
// campaign runs, its folder's runs.jsonl is a journal to which each record is
// appended as its run ends. [Results] is an index of the records in such files,
// and is the one way to read them: finishing a campaign, resuming it and
// merging several all go through it, and none holds the points in memory.
package campaign

import (
	"errors"
	"fmt"
)

// A refusal is an error that lies in what was asked for, not in the machine.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// Refuse marks err as a fault in the user's input. It passes nil through.
func Refuse(err error) error {
	if err == nil {
		return nil
	}
	return refusal{err}
}

// Refusef is [Refuse] of [fmt.Errorf].
func Refusef(format string, args ...any) error { return refusal{fmt.Errorf(format, args...)} }

// IsRefusal reports whether err is a fault in the user's input.
func IsRefusal(err error) bool { return errors.As(err, new(refusal)) }
