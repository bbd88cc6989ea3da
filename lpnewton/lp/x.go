package lp

import (
	"encoding/json"
	"os"
)

// X is scaffolding.
var X = struct {
	Share, Weights, Rest, Centre, After, Scan, Price, Init int
	RowCost, Wear, Stable, Floor, A, B, Or, Wide, Keep                     float64
	Debug                                                  bool
}{B: 1, Rest: 1, Centre: 4, Weights: 1, Scan: 1 << 30, Price: 0, RowCost: 1, Wear: 30, Stable: 1e-3, Floor: 0.1}

// Stats is scaffolding.
var Stats struct{ Retries, Evals, Raises, Factors, Repairs, Computes, Flips int }

func init() { _ = json.Unmarshal([]byte(os.Getenv("X")), &X) }
var Oracle float64
