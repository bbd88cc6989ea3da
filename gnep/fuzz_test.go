package gnep

import (
	"errors"
	"strings"
	"testing"

	"github.com/gnepbench/gnepbench/internal/textfile"
)

// checkAnyInput requires an error with a line of the file, or a problem that
// can be used in every way.
func checkAnyInput(t *testing.T, data string) {
	p, err := Parse("fuzz.yaml", []byte(data), nil)
	if err != nil {
		text, undecodable := textfile.Decode([]byte(data))
		fault, ok := errors.AsType[*FileError](err)
		if !ok || fault.Line > 1+strings.Count(text, "\n") || fault.Line < 1 && undecodable == nil ||
			strings.Contains(fault.Message, "%!") && !strings.Contains(text, "%") || strings.ContainsAny(fault.Message, "\n\x1b") {
			t.Fatalf("a malformed error: %q", err)
		}
		return
	}
	eq := p.Equation()
	if err := eq.Structure().Validate(); err != nil {
		t.Fatal(err)
	}
	for _, z := range p.Starts() {
		if err := eq.Structure().Check(z); err != nil {
			t.Fatal(err)
		}
		entriesAt(eq, z...)
	}
	if p.Layout().Players > 0 {
		if _, err := p.Variational(); err != nil {
			t.Fatal(err)
		}
		if err := p.model.against(p.Starts()[0])(0).Structure().Validate(); err != nil {
			t.Fatal(err)
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add(orderedGame)
	for _, text := range spellings() {
		f.Add(text)
	}
	for _, file := range faultyFiles {
		f.Add(file.text)
	}
	f.Fuzz(checkAnyInput)
}

func FuzzFormula(f *testing.F) {
	for formula := range formulas {
		f.Add(formula)
	}
	for formula := range faultyFormulas {
		f.Add(formula)
	}
	f.Fuzz(func(t *testing.T, formula string) {
		checkAnyInput(t, formulaFile+formula)
		checkAnyInput(t, edited("b*v", formula))
		checkAnyInput(t, edited("u[2] >= -1", formula))
	})
}
