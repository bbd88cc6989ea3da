// Package page writes a report as one web page that needs no other file.
package page

import (
	_ "embed" // the page's template, style and script
	"html/template"
	"io"
	"strings"

	"github.com/gnepbench/gnepbench/bench/report/internal/document"
	"github.com/gnepbench/gnepbench/bench/report/internal/plots"
	"github.com/gnepbench/gnepbench/bench/report/internal/runs"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/table"
)

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	"text":  prose.Printable,
	"table": tableElement,
	"svg":   svgElement,
}).Parse(layout))

// Write writes the document, followed by a list of all runs of the suites.
func Write(w io.Writer, d document.Document, suites []runs.Suite) error {
	data, err := encodeRuns(suites)
	if err != nil {
		return err
	}
	return pageTemplate.Execute(w, map[string]any{
		"Signature": document.Signature,
		"Document":  d,
		"Style":     template.CSS(style),
		"Script":    template.JS(script),
		"Runs":      template.JS(data),
	})
}

// tableElement and svgElement vouch for markup that their packages have escaped.
func tableElement(t table.Table) (template.HTML, error) {
	var b strings.Builder
	err := t.WriteHTML(&b)
	return template.HTML(b.String()), err
}

func svgElement(p plots.Plot) (template.HTML, error) {
	svg, err := p.Figure.InlineSVG()
	return template.HTML(svg), err
}
