package report

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/gnepbench/gnepbench/bench/report/internal/document"
	"github.com/gnepbench/gnepbench/bench/report/internal/folder"
	"github.com/gnepbench/gnepbench/bench/report/internal/page"
	"github.com/gnepbench/gnepbench/bench/report/internal/plots"
	"github.com/gnepbench/gnepbench/bench/report/internal/runs"
	"github.com/gnepbench/gnepbench/bench/report/internal/tables"
	"github.com/gnepbench/gnepbench/internal/figure"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/table"
)

const (
	latexDocument = "report.tex"
	webPage       = "report.html"

	// maxPainters bounds the memory of the images that are drawn at once.
	maxPainters = 8
)

// Write stores the report in the folder dir, which it creates if need be:
// tables/, profiles/, figures/, report.tex and report.html. It replaces an
// earlier report there, and removes those of its files that are now stale and
// were not edited. It removes nothing else.
func (r *Report) Write(dir string) error {
	for _, name := range []string{latexDocument, webPage} {
		if err := checkOurs(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	out, err := folder.Open(dir)
	if err != nil {
		return err
	}
	if err := r.writeFiles(out); err != nil {
		return errors.Join(err, out.Close())
	}
	return out.Finish()
}

// checkOurs guards a user's own file that has the name of one of the documents.
func checkOurs(name string) error {
	const headSize = 512
	file, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, headSize))
	if err == nil && len(head) > 0 && !bytes.Contains(head, []byte(document.Signature)) {
		return fmt.Errorf("%s is not a report of gnepbench: move it away, or choose another folder", name)
	}
	return err
}

func (r *Report) writeFiles(out *folder.Folder) error {
	names := folder.Names{}
	var costs []table.Table
	for _, s := range r.suites {
		costs = append(costs, r.costTables(s, names)...)
	}
	front := []document.Chapter{
		{Title: "Summary", Tables: []table.Table{tables.Summary(r.suites)}},
		{Title: "Algorithm 2.1 against 4.1", Tables: []table.Table{tables.VersusTotals(r.suites), tables.Versus(r.suites)}},
	}
	back := []document.Chapter{
		{Title: "Random starts", Tables: []table.Table{tables.RandomStarts(r.suites)}},
		{Title: "By problem", Tables: costs},
		{Title: "All runs", Tables: []table.Table{tables.Problems(r.suites)}},
	}
	doc := document.Document{Title: r.opts.Title, Paragraphs: r.paragraphs(), Warnings: r.cautions()}
	for _, c := range slices.Concat(front, r.figureChapters(), back) {
		c, err := writeChapter(out, c)
		if err != nil {
			return err
		}
		if len(c.Tables)+len(c.Plots) > 0 {
			doc.Chapters = append(doc.Chapters, c)
		}
	}
	if err := out.Write(latexDocument, doc.WriteLaTeX); err != nil {
		return err
	}
	doc.Chapters = doc.Chapters[:len(doc.Chapters)-1] // the page has its own list of all runs
	if err := out.Write(webPage, func(w io.Writer) error { return page.Write(w, doc, r.suites) }); err != nil {
		return err
	}
	return r.writePerprof(out)
}

// costTables returns a table for each metric that the suite's fixed starts have.
func (r *Report) costTables(s runs.Suite, names folder.Names) []table.Table {
	var all []table.Table
	for _, m := range r.opts.metrics(s) {
		if t := tables.Costs(names.New("problems", s.Name, m.Key), s, m, r.opts.TieTolerance); t.Len() > 0 {
			all = append(all, t)
		}
	}
	return all
}

func (r *Report) figureChapters() []document.Chapter {
	mk := plots.Maker{Width: r.opts.FigureWidth, FontSize: r.opts.FontSize, Tie: r.opts.TieTolerance, Styles: r.styles, Names: folder.Names{}}
	var performance, data, pairwise []plots.Plot
	allPairs := 0
	for _, s := range r.suites {
		metrics := r.opts.metrics(s)
		for _, m := range metrics {
			if p, ok := mk.Performance(s, m); ok {
				performance = append(performance, p)
			}
		}
		if p, ok := mk.Data(s); ok {
			data = append(data, p)
		}
		drawn, pairs := mk.Pairwise(s, metrics, r.opts.MaxPairwise)
		pairwise, allPairs = append(pairwise, drawn...), allPairs+pairs
	}
	pairsIntro := "With three solvers or more, a performance profile compares each with the best only. These compare two at a time."
	if len(pairwise) < allPairs {
		pairsIntro += fmt.Sprintf(" They are %d of %d pairs: at most %d for each suite (--max-pairwise), neighbours in the number of solved runs first.",
			len(pairwise), allPairs, r.opts.MaxPairwise)
	}
	return []document.Chapter{
		{Title: "Performance profiles", Plots: performance},
		{Title: "Data profiles", Plots: data},
		{Title: "Pairwise profiles", Plots: pairwise, Intro: pairsIntro},
		{Title: "Convergence", Plots: mk.Convergence(r.suites, r.opts.MaxConvergence), Intro: fmt.Sprintf(
			"At most %s can be drawn (--max-convergence): in turn from each suite, those with a switch first. Select others with --problem.",
			prose.Count(r.opts.MaxConvergence, "run"))},
	}
}

// writeChapter writes the files of a chapter's tables and figures, and returns
// the chapter as the documents show it.
func writeChapter(out *folder.Folder, c document.Chapter) (document.Chapter, error) {
	var shown []table.Table
	for _, t := range c.Tables {
		// A table that only lacks rows says that there is nothing to list.
		if !slices.ContainsFunc(t.Sections, func(s table.Section) bool { return s.Title != "" || len(s.Rows) > 0 }) {
			continue
		}
		if err := writeTable(out, t); err != nil {
			return c, err
		}
		shown = append(shown, document.Abridge(t))
	}
	c.Tables = shown

	var painters errgroup.Group
	painters.SetLimit(min(runtime.GOMAXPROCS(0), maxPainters))
	for _, p := range c.Plots {
		painters.Go(func() error { return out.Write(p.Path+".csv", p.Data.WriteCSV) })
		for _, format := range figure.Formats() {
			painters.Go(func() error {
				return out.Write(p.Path+format.Extension, func(w io.Writer) error { return format.Write(p.Figure, w) })
			})
		}
	}
	return c, painters.Wait()
}

func writeTable(out *folder.Folder, t table.Table) error {
	if err := out.Write("tables/"+t.Name+".csv", t.WriteCSV); err != nil {
		return err
	}
	if err := out.Write("tables/"+t.Name+".md", t.WriteMarkdown); err != nil {
		return err
	}
	return out.Write("tables/"+t.Name+".tex", t.WriteLaTeX)
}
