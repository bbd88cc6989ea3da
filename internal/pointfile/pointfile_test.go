package pointfile

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestEverySpellingGivesTheSamePoint(t *testing.T) {
	want := []float64{1, -0.5, 0.002}
	for _, text := range []string{
		"[1, -0.5, 2e-3]",
		"[\n  1,\n  -0.5,\n  0.002\n]\n",
		"[[1], [-0.5], [0.002]]",
		"[[1],\n[-0.5],\n[0.002]]",
		"1 -0.5 0.002",
		"1\t-.5\t+2E-03\n\n",
		"1,\n-0.5,\n0.002,\n",
		"1,-0.5,0.002,,,\n,,,\n",
		`"1","-0.5","0.002"`,
		"1;-0,5;0,002",
		"1; -0.5; 0.002",
		"# z at the end\n1 # x\n% and so on\n-0.5\n0.002",
		"1 \u22120.5 2.0D-03",
		"1\u00a0-0.5 0.002",
		"[ 1.e+00 -5.e-01\n  2.e-03]",
		"array([1., -0.5, 0.002])",
		"array([1., -0.5, 0.002], dtype=float32)",
		"[np.float64(1.0), np.float64(-0.5), np.float64(0.002)]",
		"3-element Vector{Float64}:\n  1.0\n -0.5\n  0.002",
		`{"z": [1, -0.5, 0.002], "Z": [3]}`,
		"z = [1; -0.5; 0.002];",
		"z <- c(1, -0.5, 0.002)",
		"[1]  1.000 -0.500\n[3]  0.002",
		`{"status": "solved", "z": [1, -0.5, 0.002]}`,
		"\ufeff1\r\n-0.5\r\n0.002\r\n",
	} {
		if got, err := ReadFrom("z", strings.NewReader(text)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                  "z: there is no number",
		"[]":                "z: there is no number",
		"1\n2\nx":           `z:3: entry 3: "x" is not a number`,
		"[1, NaN]":          `z:1: entry 2: "NaN" is not finite`,
		"1\n1e999":          `z:2: entry 2: "1e999" is not finite`,
		"[1, null]":         `"null" is not a number`,
		"1,,2":              "z:1: entry 2 is empty",
		"1 - 2":             `"-" is not a number`,
		"1/2":               "not a number",
		"50%":               "not a number",
		"0x10":              "not a number",
		"1_000":             "not a number",
		"[1, 2, ..., 3]":    "not a number",
		"[1,\n2":            "z:2: a bracket is not closed",
		"1,(0.5)":           "with a minus",
		"(0.5)\n1":          "with a minus",
		"1]":                "not opened",
		"0,5 1,5\n2,5 3,5":  "decimal commas",
		"0,5\t1,5":          "decimal commas",
		"0,5\n1\n2,5":       "decimal commas",
		`"1,5"`:             "z:1: a number seems to have a decimal comma",
		"0,05":              "decimal comma",
		"1.5\n1 000":        "z:2: a number seems",
		"1,000.5":           "grouped digits",
		`{"x": [1]}`:        `needs the key "z"`,
		`{"z": [1, null]}`:  "entry 2",
		"{\"z\":[1]}\n{}\n": "z:2: not one JSON object",
	} {
		if got, err := Parse("z", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %q", text, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"[1, 2e-3]", "0,5;1", "[1] 2", `{"z":[1]}`, "z = c(1) # x", "[1,\n2\n,3]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		z, err := Parse("z", text)
		if err == nil && (len(z) == 0 || slices.ContainsFunc(z, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })) {
			t.Errorf("%q gives %v", text, z)
		}
		var want []float64
		if json.Unmarshal([]byte(text), &want) == nil && len(want) > 0 && !strings.Contains(text, "null") && !slices.Equal(z, want) {
			t.Errorf("the JSON array %q gives %v, %v", text, z, err)
		}
	})
}
