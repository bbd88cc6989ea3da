package bench

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/gnepbench/gnepbench/internal/suggest"
	"github.com/gnepbench/gnepbench/lpnewton/lp"
)

// nativeLP names the back end that every build has.
const nativeLP = "native"

// A Variant is a solver with its options set: one column of a comparison. It
// is safe for concurrent use.
type Variant struct {
	definition Definition
	settings   string // canonical
	options    []Option
	lp         string
}

// Lookup finds the solver that spec names among the definitions and sets its
// options, as in "alg4.1:delta0=0.5,sigma=0.01". defaultLP is the back end
// unless spec has the option lp; empty means "native".
func Lookup(definitions []Definition, spec, defaultLP string) (*Variant, error) {
	name, settings, _ := strings.Cut(spec, ":")
	name = strings.TrimSpace(name)
	var known []string
	for _, d := range definitions {
		if d.Name == name {
			return d.Configure(settings, defaultLP)
		}
		known = append(known, d.Name)
	}
	return nil, fmt.Errorf("unknown solver %q%s; the solvers are %s",
		name, suggest.Hint(name, known), strings.Join(known, ", "))
}

// Configure sets the options in settings, "a=1,b=2", and checks them.
// defaultLP is as for [Lookup].
func (d Definition) Configure(settings, defaultLP string) (*Variant, error) {
	v := &Variant{definition: d, lp: cmp.Or(defaultLP, nativeLP)}
	_, options, err := d.declare(&v.lp)
	if err == nil {
		v.settings, err = options.apply(settings)
	}
	if err == nil && d.UsesLP {
		_, err = lp.Open(v.lp)
	}
	if err != nil {
		return nil, fmt.Errorf("solver %s: %w", d.Name, err)
	}
	v.options = options.list()
	return v, nil
}

// declare makes a solver and collects its options. The option lp, if there is
// one, is tied to backend.
func (d Definition) declare(backend *string) (Solver, *Options, error) {
	if d.New == nil {
		return nil, nil, errors.New("its definition has no New function")
	}
	options := new(Options)
	solver := d.New(options)
	if solver == nil {
		return nil, nil, errors.New("its New function returned nil")
	}
	if d.UsesLP {
		options.Choice(backend, "lp", "LP back end, native or glpk, in place of --lp", nativeLP, "glpk")
	}
	return solver, options, nil
}

// Name returns the name in records: the solver's, followed by the options that
// were given, sorted and in one spelling.
func (v *Variant) Name() string {
	if v.settings == "" {
		return v.definition.Name
	}
	return v.definition.Name + ":" + v.settings
}

// Options returns all options with the values in force, defaults included.
func (v *Variant) Options() []Option { return append([]Option(nil), v.options...) }

// LP returns the name of the back end, or "" if the solver uses none.
func (v *Variant) LP() string {
	if !v.definition.UsesLP {
		return ""
	}
	return v.lp
}

// instantiate makes the solver and the back end for one run.
func (v *Variant) instantiate() (Solver, lp.Backend, error) {
	solver, options, err := v.definition.declare(new(string))
	if err != nil {
		return nil, nil, err
	}
	if _, err := options.apply(v.settings); err != nil {
		return nil, nil, err
	}
	backend, err := lp.Open(cmp.Or(v.LP(), nativeLP))
	return solver, backend, err
}
