package figure

import (
	"encoding/base64"
	"fmt"
	"image/png"
	"io"
	"maps"
	"slices"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/gnepbench/gnepbench/internal/prose"
)

// pngResolution is in dots per inch, and what journals ask of colour figures.
const pngResolution = 300

// WritePNG writes the figure as an image.
func (f Figure) WritePNG(w io.Writer) error {
	f = f.withDefaults()
	c := vgimg.NewWith(vgimg.UseWH(f.size()), vgimg.UseDPI(pngResolution))
	f.draw(c, f.inFont)
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	return encoder.Encode(w, c.Image())
}

// WriteSVG writes the figure with its text as text, and with those glyphs of
// the font embedded that it uses.
func (f Figure) WriteSVG(w io.Writer) error {
	svg, err := f.InlineSVG()
	if err != nil {
		return err
	}
	used := map[rune]bool{}
	for _, r := range svg {
		if f.inFont(string(r)) == string(r) {
			used[r] = true
		}
	}
	subset := fpdf.UTF8CutFont(fontFile(), string(slices.Sorted(maps.Keys(used))))
	tag, body, _ := strings.Cut(svg, ">")
	_, err = fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8"?>
%s>
<style>@font-face{font-family:'Figure Serif';src:url(data:font/ttf;base64,%s)}</style>%s`,
		tag, base64.StdEncoding.EncodeToString(subset), body)
	return err
}

// InlineSVG returns the figure as an element for a web page. It embeds no font,
// and falls back on those with the same widths.
func (f Figure) InlineSVG() (string, error) {
	f = f.withDefaults()
	c := vgsvg.New(f.size())
	f.draw(c, prose.Printable) // a browser finds a font for any character
	var b strings.Builder
	if _, err := c.WriteTo(&b); err != nil {
		return "", err
	}
	_, svg, _ := strings.Cut(b.String(), "<svg")
	return `<svg xml:space="preserve"` + strings.ReplaceAll(svg, `"font-family:Liberation Serif;`,
		`"font-family:'Figure Serif','Liberation Serif','Times New Roman',Times,serif;`), nil
}
