package markov

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

var errOutOfWork = errors.New("out of work")

// A krylov solves Poisson's equation by BiCGSTAB (van der Vorst 1992), which gonum lacks, with a sweep of
// Gauss and Seidel as its preconditioner. A sweep solves the equation without the transitions to later states.
// The unknown is the reward whose sweep solves the whole equation.
type krylov struct {
	*solver
	order        []int32 // of the sweep, with the reference last
	lower, upper *chain  // the transitions to earlier and to later states, by their places in the order
	sojourn      []float64
	// A sweep's bias is y − gain·time. onward is what the transitions to later states make of that time.
	y, time, onward []float64
	steps, limit    int64
	stepWork        int
	// These have the paper's names.
	x, best, r, shadow, p, v, t []float64
}

// stepWork is the cost of a step of BiCGSTAB: two passes over the chain, and a dozen sums of vectors.
func stepWork(c *chain) int { return 2*len(c.to) + 16*c.states() }

func (s *solver) newKrylov(c *chain, reference int32, work float64) *krylov {
	n := c.states()
	k := &krylov{solver: s, order: flowOrder(c, reference), stepWork: stepWork(c), limit: int64(work) / int64(stepWork(c))}
	k.lower, k.upper = newChain(n, len(c.to)/2, 0), newChain(n, len(c.to)/2, 0)
	vectors := []*[]float64{&k.sojourn, &k.y, &k.time, &k.onward, &k.x, &k.best, &k.r, &k.shadow, &k.p, &k.v, &k.t}
	for _, vector := range vectors {
		*vector = make([]float64, n)
	}
	place := inverse(k.order)
	for here, i := range k.order {
		to, rate := c.row(int(i))
		for m, j := range to {
			switch {
			case int(place[j]) < here:
				k.lower.add(place[j], rate[m])
			case j != reference: // whose bias is 0
				k.upper.add(place[j], rate[m])
			}
		}
		k.lower.endRow()
		k.upper.endRow()
		k.sojourn[here] = 1 / c.exitRate(int(i))
		k.time[here] = (1 + k.lower.product(here, k.time)) * k.sojourn[here]
		// A reward on few states would be a poor shadow. Multiples of the golden ratio follow no chain's pattern.
		_, k.shadow[here] = math.Modf(float64(here+1) * math.Phi)
	}
	for i := range n {
		k.onward[i] = k.upper.product(i, k.time)
	}
	return k
}

// sweep sets y for a reward, and returns the gain that leaves the reference no bias.
func (k *krylov) sweep(reward []float64) (gain float64) {
	first, to, rate, m := k.lower.first[1:], k.lower.to, k.lower.rate[:len(k.lower.to)], 0
	y, sojourn := k.y, k.sojourn
	for i, sum := range reward {
		for end := int(first[i]); m < end; m++ {
			sum += rate[m] * y[to[m]]
		}
		y[i] = sum * sojourn[i]
	}
	return y[len(y)-1] / k.time[len(y)-1]
}

// apply sets image to the reward that the sweep of a reward truly solves.
func (k *krylov) apply(image, reward []float64) {
	gain := k.sweep(reward)
	first, to, rate, m := k.upper.first[1:], k.upper.to, k.upper.rate[:len(k.upper.to)], 0
	y, onward := k.y, k.onward
	for i, sum := range reward {
		sum += gain * onward[i]
		for end := int(first[i]); m < end; m++ {
			sum -= rate[m] * y[to[m]]
		}
		image[i] = sum
	}
}

// solve is a [poissonSolver]. The residual does not fall steadily, so it returns the best step that it saw.
func (k *krylov) solve(bias, reward []float64, tolerance float64) (float64, error) {
	// Below this share of the reward, the residual of the recurrence parts from the true one.
	const attainable = 1e-11
	if k.steps >= k.limit {
		return 0, errOutOfWork
	}
	scale := largest(reward)
	tolerance = max(tolerance/scale, attainable)
	for here, i := range k.order {
		k.r[here] = reward[i] / scale
	}
	copy(k.p, k.r)
	clear(k.x)
	clear(k.best)
	rho, least := floats.Dot(k.shadow, k.r), 1.0
	for least > tolerance && k.steps < k.limit {
		var size float64
		rho, size = k.step(rho)
		k.steps++
		if size < least {
			least = size
			copy(k.best, k.x)
		}
		if err := k.spend(k.stepWork, Progress{"iterating", k.steps, 0}); err != nil {
			return 0, err
		}
		if rho == 0 || !(size*attainable < 1) { // a breakdown, after which the caller starts afresh
			break
		}
	}
	gain := k.sweep(k.best)
	for here, i := range k.order {
		bias[i] = scale * (k.y[here] - gain*k.time[here])
	}
	return scale * gain, nil
}

// step takes and returns ρ, the product of the shadow and the residual, and returns the largest residual.
// Its loops are fused, as the vectors outgrow the cache.
func (k *krylov) step(rho float64) (nextRho, size float64) {
	// Sleijpen and van der Vorst (1995) keep ω from 0 by this least cosine, lest ρ lose its digits.
	const leastCosine = 0.7
	n := len(k.r)
	x, r, shadow, p, v, t := k.x[:n], k.r, k.shadow[:n], k.p[:n], k.v[:n], k.t[:n]
	k.apply(v, p)
	alpha := rho / floats.Dot(shadow, v)
	floats.AddScaled(r, -alpha, v)
	k.apply(t, r)
	var tr, tt, rr, st, sr float64
	for i, s := range r {
		tr, tt, rr, st, sr = tr+t[i]*s, tt+t[i]*t[i], rr+s*s, st+shadow[i]*t[i], sr+shadow[i]*s
	}
	omega := 1.0
	if tt > 0 && rr > 0 {
		omega = math.Copysign(max(math.Abs(tr)/tt, leastCosine*math.Sqrt(rr/tt)), tr)
	}
	nextRho = sr - omega*st
	beta := nextRho / rho * alpha / omega
	for i, s := range r {
		x[i] += alpha*p[i] + omega*s
		r[i] = s - omega*t[i]
		p[i] = r[i] + beta*(p[i]-omega*v[i])
	}
	return nextRho, largest(r)
}

// flowOrder returns the states so that most of each one's exit rate leads to earlier ones or to the reference,
// which goes last. One sweep of the preconditioner then carries values along whole paths.
func flowOrder(c *chain, reference int32) []int32 {
	const levels = 32 // finer shares gave no fewer steps
	n, back := c.states(), c.transpose()
	type candidate struct {
		exit, toPlaced float64
		level          int8 // from 1 once it is queued
		placed         bool
	}
	candidates := make([]candidate, n)
	for i := range candidates {
		candidates[i].exit = c.exitRate(i)
	}
	var queues [levels + 2][]int32
	queues[1] = []int32{reference}
	order := make([]int32, 0, n+1)
	for top := int8(1); top > 0; {
		if len(queues[top]) == 0 {
			top--
			continue
		}
		state := queues[top][0]
		queues[top] = queues[top][1:]
		if candidates[state].placed {
			continue
		}
		candidates[state].placed = true
		order = append(order, state)
		from, rate := back.row(int(state))
		for k, i := range from {
			source := &candidates[i]
			source.toPlaced += rate[k]
			level := 1 + int8(levels*(source.toPlaced/source.exit))
			if level > source.level && !source.placed {
				source.level, top = level, max(top, level)
				queues[level] = append(queues[level], i)
			}
		}
	}
	return append(order[1:], reference)
}
