package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/gnepbench/gnepbench/internal/prose"
)

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`,
	"&", "&amp;", "<", "&lt;", ">", "&gt;",
)

// WriteMarkdown writes the caption, and a pipe table for each section.
func (t Table) WriteMarkdown(w io.Writer) error {
	t.Caption = t.StyledCaption()
	t = t.shown(func(s string) string { return markdownEscaper.Replace(prose.Printable(s)) })
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, prose.Sentences("**"+t.Title+".**", t.Caption))

	heads, rules := make([]string, len(t.Columns)), make([]string, len(t.Columns))
	for i, c := range t.Columns {
		heads[i], rules[i] = c.Head, ":--"
		if c.Group != "" {
			heads[i] = c.Group + ": " + c.Head
		}
		if c.Numeric {
			rules[i] = "--:"
		}
	}
	writeRow := func(cells []string) { fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | ")) }
	cells := make([]string, len(t.Columns))
	for _, s := range t.Sections {
		if s.Title != "" {
			fmt.Fprintf(out, "\n*%s*\n", strings.TrimSpace(s.Title))
		}
		fmt.Fprintln(out)
		writeRow(heads)
		writeRow(rules)
		for _, row := range s.Rows {
			for i, c := range row {
				if cells[i] = c.Text; c.Bold {
					cells[i] = "**" + c.Text + "**"
				}
			}
			writeRow(cells)
		}
	}
	return out.Flush()
}
