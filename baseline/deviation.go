package baseline

import (
	"slices"

	"github.com/gnepbench/gnepbench/gnep"
)

// setAside reports whether the search should go on from the current point, a
// solution, because a player can gain there. It then keeps the point in reserve
// if that gain is the least so far, and notes where the player would go.
func (p *portfolio) setAside() bool {
	r := p.run
	if p.Game == nil || !r.isGame() || p.Retries == 0 {
		return false
	}
	e, err := p.Game.Explain(r.ctx, r.result.Z, gnep.ExplainOptions{Tol: r.settings.Tol})
	if err != nil { // time is up, so this point will have to do
		return false
	}
	var best gnep.Response
	at, first := 0, 0
	for _, player := range e.Players {
		if player.Response.Gain > best.Gain {
			best, at = player.Response, first
		}
		first += len(player.Variables)
	}
	if best.Move == nil {
		return false
	}
	if p.refuted++; p.reserve.z == nil || best.Gain < p.reserveGain {
		p.reserve, p.reserveGain = candidate{slices.Clone(r.result.Z), r.result.Residual}, best.Gain
	}
	if best.Finding == gnep.Gain { // an unbounded gain leads nowhere
		p.deviation = slices.Clone(r.result.Z[:r.primal()])
		for k, v := range best.Move {
			p.deviation[at+k] = v.Value
		}
	}
	return true
}

// activeSlack is how close to a constraint a search for the best response ends
// when that constraint stops it.
const activeSlack = 1e-6

// moveToDeviation replaces the given start by x, with the slacks that x has and
// multipliers on its active constraints alone. The customary start would lead
// back to the middle of the feasible set, and so to the point set aside.
func (a *attempt) moveToDeviation(x []float64) {
	a.moveTo(x)
	z := a.run.result.Z
	for i, g := range a.inequalities(z[:len(x)]) {
		lambda, w := a.run.inequality(i)
		if z[lambda], z[w] = 0, max(-g, 0); z[w] < activeSlack {
			z[lambda] = startMultiplier
		}
	}
}
