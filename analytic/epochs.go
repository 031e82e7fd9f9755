package analytic

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
)

// epochs gives the laws G_n of the times of failure 1, 2, … in a system whose
// repairs take no time. Every count and downtime below follows from them.
type epochs interface {
	// cdf returns G_n(t), for n ≥ 1.
	cdf(n int, t float64) bounded
	// area returns the integral of G_n over the given width up to end.
	area(n int, end, width float64) bounded
	// settled returns the n from which G_n no longer changes on the scale of
	// t, or endless if the process cannot explode.
	settled(t float64) int
}

// fineEpochs can also give a small G_n(t) to a small relative error, at a higher cost.
type fineEpochs interface {
	fineCDF(n int, t float64) bounded
}

const endless = math.MaxInt

// monotoneArea serves as area where G_n is cheap to compute, and smooth but for its corners.
func monotoneArea(e epochs, n int, end, width float64, corners ...float64) bounded {
	top, kinks := e.cdf(n, end), make([]float64, len(corners))
	for i, corner := range corners {
		kinks[i] = end - corner
	}
	before := func(back float64) float64 { return e.cdf(n, end-back).v }
	value, bound := numeric.IntegrateMonotone(before, 0, width, kinks...)
	return bounded{value, bound + top.err*width}
}

// fitting returns how many failures can begin in a window when each repair takes the given time.
func fitting(window, repair float64) int {
	return int(min(math.Floor(window/repair)+1, 1e18))
}

// count returns the mean number of failures begun in a window, up to the
// last-th, when each repair takes the given time. With none it is Q(t).
func count(e epochs, window, repair float64, last int) bounded {
	term := func(n int) bounded { return e.cdf(n, window-float64(n-1)*repair) }
	settled := e.settled(window)
	if repair > 0 {
		return sumFalling(term, 1, min(last, fitting(window, repair)), settled)
	}
	sum := sumFalling(term, 1, min(last, settled), settled)
	if last > settled {
		sum = sum.plus(term(settled).times(float64(last - settled)))
	}
	return sum
}

// downtime returns D(L), the mean time in repair within a window. Repair n is
// under way at time u + (n−1)τ if failure n came between u − τ and u.
func downtime(e epochs, window, repair float64) bounded {
	if repair == 0 || window <= 0 {
		return bounded{}
	}
	last, settled := fitting(window, repair), e.settled(window)
	sum := sumFalling(func(n int) bounded {
		end := window - float64(n-1)*repair
		if end <= 0 {
			return bounded{}
		}
		return e.area(n, end, min(repair, end))
	}, repair, min(last, settled), settled)
	if rest := window - float64(settled)*repair; last > settled && rest > 0 { // the later areas join up
		sum = sum.plus(e.area(settled, rest, rest))
	}
	return sum.upTo(window)
}

// sumFalling adds terms 1 to last of a series that falls from at most full towards 0.
func sumFalling(term func(int) bounded, full float64, last, settled int) bounded {
	n, gap := fullTerms(term, full, last)
	sum := bounded{float64(n) * full, float64(n) * gap}
	for n++; n <= last; n++ {
		t := term(n)
		sum = sum.plus(t)
		left := float64(last - n)
		if settled == endless { // then G_kn ≤ G_n^k
			left = min(left, 2*float64(n))
		}
		if t.v <= t.err || t.v*left <= numeric.Epsilon*sum.v {
			sum.err += (t.v + t.err) * left
			break
		}
	}
	return sum
}

// fullTerms finds by bisection how many leading terms cannot be told from
// full, and the most by which one may fall short of it.
func fullTerms(term func(int) bounded, full float64, last int) (count int, gap float64) {
	isFull := func(n int) bool {
		t := term(n)
		if full-t.v > t.err || t.err > 1e-9*full {
			return false
		}
		count, gap = n, 2*t.err
		return true
	}
	beyond := min(4, last)
	for beyond > count && isFull(beyond) {
		beyond = min(2*min(count, endless/2), last)
	}
	for count > 0 && beyond-count > 1 {
		if middle := count + (beyond-count)/2; !isFull(middle) {
			beyond = middle
		}
	}
	return count, gap
}
