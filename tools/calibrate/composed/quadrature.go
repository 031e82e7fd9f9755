package composed

import "math"

// integrate is Simpson's rule on panels that are halved where the integrand needs it, as at a step.
// The integrand must not be negative. The relative error is about 1e-5 or less.
func integrate(f func(float64) float64, from, to float64) float64 {
	const panels, tolerance, depth = 64, 1e-7, 20
	width := (to - from) / panels
	var values [2*panels + 1]float64
	rough := 0.0
	for i := range values {
		values[i] = f(from + float64(i)*width/2)
		rough += values[i] * width / 2
	}
	var refine func(start, width, left, middle, right float64, depth int) float64
	refine = func(start, width, left, middle, right float64, depth int) float64 {
		first, third := f(start+width/4), f(start+3*width/4)
		coarse := width / 6 * (left + 4*middle + right)
		fine := width / 12 * (left + 4*first + 2*middle + 4*third + right)
		if depth == 0 || !(math.Abs(fine-coarse) > tolerance*rough) {
			return fine
		}
		return refine(start, width/2, left, first, middle, depth-1) +
			refine(start+width/2, width/2, middle, third, right, depth-1)
	}
	sum := 0.0
	for i := range panels {
		sum += refine(from+float64(i)*width, width, values[2*i], values[2*i+1], values[2*i+2], depth)
	}
	return sum
}

// integrateLog suits a range of many decades.
func integrateLog(f func(float64) float64, from, to float64) float64 {
	return integrate(func(u float64) float64 { return f(math.Exp(u)) * math.Exp(u) }, math.Log(from), math.Log(to))
}
