package suggest

import (
	"strings"
	"testing"
)

func TestHint(t *testing.T) {
	known := []string{"minimize", "maximize", "variables", "max", "N", "x1", "Harker", "A10a", "A10b"}
	for name, meant := range map[string]string{
		"minimise": "minimize",
		"maximise": "maximize",
		"var":      "variables",
		"mxa":      "max",
		"n":        "N",
		"x":        "x1",
		"HARKER":   "Harker",
		"A10":      "A10a",
		"q":        "",
		"players":  "",
		"":         "",

		strings.Repeat("m", 1000): "",
	} {
		want := ""
		if meant != "" {
			want = ` (did you mean "` + meant + `"?)`
		}
		if got := Hint(name, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", name, got, want)
		}
	}
}
