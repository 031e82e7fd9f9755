package sim

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// groupsPerControl is how many groups it takes to fit one coefficient well.
const groupsPerControl = 40

// applyControls takes from the estimate what the controls, whose means are 0,
// explain of its error. Each fold uses coefficients fitted on the other, so the
// correction has mean 0 and the variance is measured out of sample. It reports
// false when there is too little data.
func (s *sums) applyControls(weights []float64, groups float64) (shift, variance float64, ok bool) {
	controls := float64(s.width() - len(weights))
	if controls == 0 || groups < groupsPerControl*controls {
		return 0, 0, false
	}
	for i := range s.Folds {
		coefficients, ok := s.Folds[1-i].regress(weights)
		if !ok {
			return 0, 0, false
		}
		residual := slices.Clone(weights)
		for j, c := range coefficients {
			shift += c * s.Folds[i].Totals[len(weights)+j]
			residual = append(residual, -c)
		}
		variance += s.Folds[i].sumOfSquares(residual)
	}
	// The folds' errors from noisy coefficients go together, which neither can see.
	return shift, variance * (1 + 2*controls/groups), true
}

// regress fits the weighted outcome on the controls by least squares.
func (f *fold) regress(weights []float64) ([]float64, bool) {
	first := len(weights)
	count := len(f.Totals) - first
	gram, target := mat.NewSymDense(count, nil), mat.NewVecDense(count, nil)
	for i := range count {
		for j := range i {
			gram.SetSym(i, j, f.product(first+i, first+j))
		}
		// Controls are of order 1. The ridge serves one that is unused or repeats another.
		gram.SetSym(i, i, f.product(first+i, first+i)*(1+1e-10)+1)
		for j, w := range weights {
			target.SetVec(i, target.AtVec(i)+w*f.product(first+i, j))
		}
	}
	var factors mat.Cholesky
	var coefficients mat.VecDense
	if !factors.Factorize(gram) || factors.SolveVecTo(&coefficients, target) != nil {
		return nil, false
	}
	return coefficients.RawVector().Data, true
}
