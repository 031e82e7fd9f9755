package numeric

import "math"

// Root returns a zero of f between a and b, where f has opposite signs, to
// within tolerance or the spacing of floats. It is Chandrupatla's (1997)
// blend of bisection and inverse quadratic steps; gonum has no bracketing solver.
func Root(f func(float64) float64, a, b, tolerance float64) float64 {
	fa, fb := f(a), f(b)
	if fa == 0 {
		return a
	}
	if fb == 0 {
		return b
	}
	step := 0.5
	for range 300 {
		x := a + step*(b-a)
		fx := f(x)
		c, fc := a, fa
		if (fx < 0) != (fa < 0) {
			c, fc, b, fb = b, fb, a, fa
		}
		a, fa = x, fx
		best := a
		if math.Abs(fb) < math.Abs(fa) {
			best = b
		}
		least := (2*Epsilon*math.Abs(best) + tolerance) / math.Abs(b-c)
		if fa == 0 || !(least <= 0.5) {
			return best
		}
		step = 0.5
		if xi, phi := (a-b)/(c-b), (fa-fb)/(fc-fb); phi*phi < xi && (1-phi)*(1-phi) < 1-xi {
			step = fa/(fb-fa)*fc/(fb-fc) + (c-a)/(b-a)*fa/(fc-fa)*fb/(fc-fb)
		}
		step = min(max(step, least), 1-least)
	}
	return a
}

// Minimize returns a local minimum of f in [a, b], to within tolerance, and
// the value there. It starts from x, where f is fx, and takes parabolic steps
// where they shrink fast and golden sections elsewhere (Brent 1973). gonum has
// no minimiser on an interval.
func Minimize(f func(float64) float64, a, x, b, fx, tolerance float64) (argument, value float64) {
	const golden = 0.3819660112501051 // (3 − √5)/2
	second, third, fSecond, fThird := x, x, fx, fx
	step, stepBefore := 0.0, 0.0
	for range 200 {
		least := tolerance + 4*Epsilon*math.Abs(x)
		if max(x-a, b-x) <= 2*least {
			break
		}
		wider := b - x
		if x-a > wider {
			wider = a - x
		}
		r, q := (x-second)*(fx-fThird), (x-third)*(fx-fSecond)
		vertex := ((x-second)*r - (x-third)*q) / (2 * (q - r))
		switch {
		case !(math.Abs(vertex) < math.Abs(stepBefore)/2 && math.Abs(stepBefore) > least):
			stepBefore, step = wider, golden*wider
		case x+vertex < a+2*least || x+vertex > b-2*least:
			stepBefore, step = step, math.Copysign(least, wider)
		default:
			stepBefore, step = step, vertex
		}
		u := x + math.Copysign(max(math.Abs(step), least), step)
		fu := f(u)
		if fu < fx {
			if u < x {
				b = x
			} else {
				a = x
			}
			third, fThird, second, fSecond, x, fx = second, fSecond, x, fx, u, fu
			continue
		}
		if u < x {
			a = u
		} else {
			b = u
		}
		if fu <= fSecond || second == x {
			third, fThird, second, fSecond = second, fSecond, u, fu
		} else if fu <= fThird || third == x || third == second {
			third, fThird = u, fu
		}
	}
	return x, fx
}
