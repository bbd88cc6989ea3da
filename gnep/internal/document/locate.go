package document

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// LineOf returns the line that holds the byte at offset in a scalar's text.
//
// YAML folds and indents a scalar that runs over several lines, but keeps its
// other characters. So those before the offset are counted off in the file.
func (d *Document) LineOf(n *Node, offset int) int {
	skip := countVisible(n.Text[:offset])
	if skip > 0 && countVisible(n.Text[offset:]) == 0 {
		skip-- // the offset is past the end: take the last character
	}
	rest := d.scalarSource(n)
	for rest != "" {
		r, size := nextCharacter(rest, n.style)
		if !unicode.IsSpace(r) {
			if skip == 0 {
				return 1 + strings.Count(d.text[:len(d.text)-len(rest)], "\n")
			}
			skip--
		}
		rest = rest[size:]
	}
	return n.Line
}

func countVisible(s string) int {
	n := 0
	for _, r := range s {
		if !unicode.IsSpace(r) {
			n++
		}
	}
	return n
}

// scalarSource returns the file from the first character of a scalar's text.
func (d *Document) scalarSource(n *Node) string {
	if n.Text == "" {
		return ""
	}
	rest := d.text
	for range n.Line - 1 {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	for range n.column - 1 {
		_, size := utf8.DecodeRuneInString(rest)
		rest = rest[size:]
	}
	for strings.HasPrefix(rest, "&") || strings.HasPrefix(rest, "!") { // an anchor or a tag
		rest = strings.TrimLeftFunc(rest, func(r rune) bool { return !unicode.IsSpace(r) })
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	}
	switch {
	case n.style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		_, rest, _ = strings.Cut(rest, "\n")
	case n.style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 && rest != "":
		rest = rest[1:]
	}
	return rest
}

// nextCharacter decodes one character of a scalar, which may be an escape.
func nextCharacter(s string, style yaml.Style) (r rune, size int) {
	switch {
	case style&yaml.SingleQuotedStyle != 0 && strings.HasPrefix(s, "''"):
		return '\'', 2
	case style&yaml.DoubleQuotedStyle != 0 && len(s) > 1 && s[0] == '\\':
		if r, _, tail, err := strconv.UnquoteChar(s, '"'); err == nil {
			return r, len(s) - len(tail)
		}
		return rune(s[1]), 2
	}
	return utf8.DecodeRuneInString(s)
}
