package main

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/mcvalidate/mcvalidate/sim"
)

// An integrand is a user's simulator of a few uniform draws, made to be hard on Sobol' points.
type integrand struct {
	outcome      func(*sim.Source) float64
	reach, truth float64
}

func (f *integrand) experiment() sim.Experiment {
	return sim.Experiment{Name: "integrand", QuasiRandom: true, Reach: f.reach,
		Setup: func(s *sim.Stream) sim.Replication {
			draws := s.Uniform()
			return func() (float64, float64) { return f.outcome(draws), 1 }
		}}
}

func indicator(happened bool) float64 {
	if happened {
		return 1
	}
	return 0
}

// In one block, all scrambles but one in 128 have exactly 14 of their 16 points past this jump.
const nearlyAnEighth = (2 - 1.0/128) / 16

var rareJump = &integrand{reach: 1, truth: 1 - nearlyAnEighth,
	outcome: func(u *sim.Source) float64 { return indicator(u.Next() > nearlyAnEighth) }}

// The points take out all of the first term, and leave a corner that one block meets 8 times.
var rareCorner = &integrand{reach: 2, truth: 0.5 + 1.0/512,
	outcome: func(u *sim.Source) float64 {
		return indicator(u.Next() < 0.5) + indicator(max(u.Next(), u.Next(), u.Next()) < 1.0/8)
	}}

// Nearly all of a scramble's error comes from its one largest draw, and no reach is given.
var longTail = &integrand{truth: math.Exp(1.5 * 1.5 / 2),
	outcome: func(u *sim.Source) float64 { return math.Exp(1.5 * mathext.NormalQuantile(u.Next())) }}

// The error is skewed, and lies in the corner where all the factors are large.
var product = &integrand{truth: 1.0 / 27,
	outcome: func(u *sim.Source) float64 {
		root := u.Next() * u.Next() * u.Next()
		return root * root
	}}
