package lpnewton_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gnepbench/gnepbench/lpnewton"
)

// kink is Example 1.2 of the paper: F(z) = (1 - z, min(1 + z, 1 - z)) on [-1, 1].
type kink struct{}

var kinkStructure = lpnewton.Structure{
	Lower: []float64{-1}, Upper: []float64{1},
	First:  []int{0, 1, 3}, // the second row has two pieces
	Start:  []int{0, 1, 2, 3},
	Column: []int{0, 0, 0},
}

func (kink) Structure() *lpnewton.Structure { return &kinkStructure }
func (kink) Values(dst, z []float64)        { dst[0], dst[1], dst[2] = 1-z[0], 1+z[0], 1-z[0] }
func (kink) Jacobian(dst, _ []float64)      { dst[0], dst[1], dst[2] = -1, 1, -1 }

func ExampleSolve() {
	for _, method := range []lpnewton.Method{lpnewton.Algorithm21(), lpnewton.Algorithm41()} {
		result, err := lpnewton.Solve(context.Background(), kink{}, []float64{-0.5}, method, lpnewton.DefaultSettings())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s with residual %.4f after %d switches\n", result.Status, result.Residual, result.Switches)
	}
	// Output:
	// stationary with residual 1.0000 after 0 switches
	// solved with residual 0.0000 after 1 switches
}

func ExampleSettings_observe() {
	settings := lpnewton.DefaultSettings()
	settings.Observe = func(it lpnewton.Iterate) { fmt.Printf("%d  %.1e\n", it.K, it.Residual) }
	if _, err := lpnewton.Solve(context.Background(), kink{}, []float64{0.5}, lpnewton.Algorithm21(), settings); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0  5.0e-01
	// 1  1.7e-01
	// 2  2.4e-02
	// 3  5.5e-04
	// 4  3.1e-07
	// 5  9.4e-14
}

func ExampleCertify() {
	c, err := lpnewton.Certify(context.Background(), kink{}, []float64{0}, lpnewton.CertifyOptions{Tol: 1e-8})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Verdict, c.Slope, c.Direction)
	// Output: not-b-stationary -0.5 [0.5]
}
