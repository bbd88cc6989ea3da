package baseline

import (
	"slices"

	"github.com/gnepbench/gnepbench/gnep"
)

// setAside reports whether the search should go on from the current point, a
// solution, because a player can gain there. It then keeps the point in reserve,
// and notes where the player with the largest gain would go.
func (p *portfolio) setAside() bool {
	r := p.run
	if p.Game == nil || !r.isGame() || len(p.aside) >= p.Retries {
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
	p.aside = append(p.aside, candidate{slices.Clone(r.result.Z), r.result.Residual})
	if best.Finding == gnep.Gain { // an unbounded gain leads nowhere
		p.deviation = slices.Clone(r.result.Z[:r.primal()])
		for k, v := range best.Move {
			p.deviation[at+k] = v.Value
		}
	}
	return true
}
