package numeric

import (
	"errors"
	"fmt"
	"math"
)

// Series returns the sum of term(k) for k = first, first + 1 and so on without end. The bound
// includes the terms' own. It adds at most
// mostTerms terms, and looks at a few beyond. If an early term is NaN, so is the value.
//
// It adds terms until they are negligible. Those that fall like a power never are, and their sum
// is extrapolated.
func Series(term func(float64) Bounded, first float64, hints Hints, mostTerms int) (Bounded, error) {
	switch {
	case math.IsNaN(first):
		return notANumber(), nil
	case math.Abs(first) > largestIndex:
		return Bounded{}, errors.New("it must start at a number from -1e15 to 1e15")
	}
	s := summation{term: term, first: first, mostTerms: mostTerms, latest: -1}
	var distant []float64
	for _, x := range hints.BreakPoints {
		switch count := x - first + 2; {
		case count <= float64(mostTerms)/2:
			s.leastTerms = max(s.leastTerms, int(max(count, 0)))
		case finite(x):
			distant = append(distant, x)
		}
	}
	for {
		sum, err := s.run()
		if err != nil || math.IsNaN(sum.Value) {
			return sum, err
		}
		x, neglected := s.firstThatMatters(distant)
		if math.IsNaN(x) && hints.Size != nil {
			x = s.laterHump(hints)
		}
		if math.IsNaN(x) {
			return Bounded{sum.Value, sum.Bound + neglected}, nil
		}
		if x-first+2 > float64(mostTerms) || s.overflowed {
			return Bounded{}, fmt.Errorf("its terms still matter at %.6g, which is past the limit of %d terms", x, mostTerms)
		}
		s.leastTerms = int(x-first) + 2
	}
}

// Hints say what the formula of a series shows beyond its terms. They may be empty.
type Hints struct {
	// BreakPoints are where the terms may jump or peak.
	BreakPoints []float64
	// Size bounds the absolute value of the terms from one index to another. It may be +Inf.
	Size func(from, to float64) float64
	// IsCostly says that only a few terms should be tried where Size gives no bound.
	IsCostly bool
}

const (
	// largestIndex leaves whole numbers exact, with room for a few more terms.
	largestIndex = 1e15
	// negligible is the share of the sum below which a run of terms ends it. It is below
	// targetError because terms that fall fast soon pass both.
	negligible = 1e-13
	// longestGap is how many zeros may lie between the terms of a sparse series.
	longestGap = 1024
)

// A summation is a series, as far as it has been added.
type summation struct {
	term                  func(float64) Bounded
	first                 float64
	leastTerms, mostTerms int

	sum, carry               float64   // Neumaier's compensated sum
	size                     float64   // the sum of the absolute values
	inherited                float64   // the sum of the terms' bounds
	sizes                    []float64 // of each term so far, with its bound
	latest                   int       // the last term that is certainly not 0
	overflowed, extrapolated bool
	slow                     acceleration
}

func (s *summation) next() float64 { return s.first + float64(len(s.sizes)) }

func (s *summation) add(t Bounded) {
	sum := s.sum + t.Value
	if math.Abs(s.sum) >= math.Abs(t.Value) {
		s.carry += s.sum - sum + t.Value
	} else {
		s.carry += t.Value - sum + s.sum
	}
	s.sum = sum
	s.size += math.Abs(t.Value)
	s.inherited += t.Bound
	if t.sign() != 0 {
		s.latest = len(s.sizes)
	}
	s.sizes = append(s.sizes, math.Abs(t.Value)+t.Bound)
}

// partial is the sum so far, with the bound on a tail that is left out.
func (s *summation) partial(tail float64) Bounded {
	return Bounded{s.sum + s.carry, s.inherited + tail + 8*Epsilon*s.size}
}

func (s *summation) run() (Bounded, error) {
	// Each review reads half of the terms, so they come at counts that grow by an eighth.
	review := max(16, s.leastTerms+s.leastTerms/8+8)
	s.extrapolated = false
	s.slow = newAcceleration(s.first + float64(s.leastTerms))
	for len(s.sizes) < s.mostTerms {
		t := s.term(s.next())
		if !finite(t.Value) || !finite(s.size+math.Abs(t.Value)) {
			return s.endAt(t)
		}
		s.add(t)
		if s.next() >= s.slow.due {
			limit, found := s.slow.record(s)
			if s.extrapolated = found; found {
				return limit, nil
			}
		}
		if len(s.sizes) < min(review, s.mostTerms) {
			continue
		}
		review += review / 8
		tail, ended := s.tail()
		if ended {
			return s.partial(tail), nil
		}
	}
	return Bounded{}, fmt.Errorf("it does not converge within %d terms", s.mostTerms)
}

// sizeBetween adds the sizes of the terms between two eighths of those so far.
func (s *summation) sizeBetween(from, to int) (sum float64) {
	n := len(s.sizes)
	for _, size := range s.sizes[n-(8-from)*(n/8) : n-(8-to)*(n/8)] {
		sum += size
	}
	return sum
}

// tail bounds the terms to come, if those so far show that they are negligible.
func (s *summation) tail() (bound float64, ended bool) {
	n := len(s.sizes)
	earlier, late := s.sizeBetween(4, 6), s.sizeBetween(6, 8)
	// If a quarter of the terms is under half of the one before, they fall faster than 1/n², and
	// the tail is under three times that quarter.
	bound = 8 * late
	if s.latest >= n-2*(n/8) {
		enough := negligible
		if n == s.mostTerms {
			enough = worstError / 8
		}
		return bound, late <= enough*s.size && late < earlier/2 && s.sizeBetween(7, 8) <= s.sizeBetween(6, 7)
	}
	// The terms have vanished, or are lost in their bounds. If they did not fade first, more may come.
	faded := s.latest >= 0 && s.sizes[s.latest] <= max(negligible*s.size, s.sizes[n-1]/worstError)
	waited := n >= 4*s.latest+longestGap || n == s.mostTerms && n >= 3*s.latest
	return bound, (faded || waited) && (late <= worstError*s.size || s.latest < longestGap)
}

// endAt ends the series at a term that is not finite. That does no harm if its parts overflowed
// after it had become negligible, as in 50^k/k!.
func (s *summation) endAt(t Bounded) (Bounded, error) {
	s.overflowed = true
	const fewest = 8 // so early it is no overflow, but a mistake
	if s.latest > 0 && len(s.sizes) >= fewest {
		last, before := s.sizes[s.latest], max(s.sizes[s.latest-1], s.sizes[max(s.latest-2, 0)])
		tail := max(last, s.sizes[s.latest-1]) * float64(len(s.sizes))
		if last < before && tail <= targetError*s.size {
			return s.partial(tail), nil
		}
	}
	// A late NaN is more likely ∞/∞ than a mistake, and must not pass for the formula's value.
	const late = 64
	switch {
	case !math.IsNaN(t.Value):
		return Bounded{}, fmt.Errorf("it does not converge: it is infinite, or overflows, at the term for %.15g", s.next())
	case len(s.sizes) >= late:
		return Bounded{}, fmt.Errorf("it does not converge: its term for %.15g has no value, or overflows", s.next())
	}
	return notANumber(), nil
}

// firstThatMatters looks at the terms round the break points that were too far to walk to, and at
// ever later terms if all so far were 0. It returns an index that the sum must pass, or else NaN
// and a bound on what it saw.
func (s *summation) firstThatMatters(breakPoints []float64) (index, neglected float64) {
	var probes []float64
	for _, x := range breakPoints {
		probes = append(probes, x-1, x, x+1, x+2, x+math.Abs(x)/16, x+math.Abs(x))
	}
	if s.latest < 0 {
		// A Poisson law with a mean of 1e7 underflows 1% away from it.
		for count := float64(len(s.sizes)); count < 1e9; count *= 1.02 {
			probes = append(probes, s.first+count)
		}
	}
	for _, x := range probes {
		index = s.first + math.Floor(x-s.first)
		if index < s.next() {
			continue
		}
		t := s.term(index)
		if !finite(t.Value) || t.sign() == 0 {
			continue
		}
		mass := math.Abs(t.Value) * (index - s.first)
		if mass > targetError*s.size {
			return index, 0
		}
		neglected += mass
	}
	return math.NaN(), neglected
}
