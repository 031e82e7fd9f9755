package splitting

import "math"

// A decision is one that chance makes.
type decision interface {
	// chances gives each choice about its own.
	chances() []float64
	// fair draws a choice, and a value within it.
	fair() (choice int, value float64)
	// force draws a value within one choice, with a weight whose mean is the choice's chance.
	force(choice int) (value, chance float64)
	// kind numbers the choices so that like ones of different decisions have the same number.
	kind(choice int) int
	// isDraw says that the choices are the strata of a law, in their order.
	isDraw() bool
	// exact reports whether a choice's chance is.
	exact(choice int) bool
}

// A branch is a sample of a decision that is followed.
type branch struct {
	choice        int
	value, weight float64
	// share is how much of the decision it stands for, in the value that is learnt.
	share float64
	held  float64
	// isPooled says that the choice was not set apart.
	isPooled bool
	move     move
}

// The weight window: a branch's weight times its importance is kept between these. It is wide, so that noise in
// the guide does not split or end the ordinary course of a long history.
const lightest, heaviest, mostCopies = 0.3, 3, 4

// decide adds the branches to follow. While the guide is being learnt, it also returns what the choices that are
// not followed are known to be worth, and the point to tell of the others.
func (s *Sampler) decide(at key, d decision, w *walker) (known Row, p *point) {
	chances, weight := d.chances(), w.weight
	p = s.weigh(at, d, w)
	pool := s.sort(d, chances)
	first := len(s.branches)
	s.samplePool(d, pool, weight)
	for i := range s.branches[first:] {
		s.branches[first+i].share = pool.chance / float64(len(s.branches)-first)
	}
	for i, chance := range chances {
		due := weight * chance * s.importances[i].total
		sampled := s.apart[i] && s.sampleApart(d, i, weight, due, &w.spares[d.kind(i)%len(w.spares)])
		if !sampled && s.learner != nil {
			known.Add(chance, &p.choices[i].value)
		}
	}
	for i := first; d.isDraw() && i < len(s.branches); i++ {
		s.branches[i].held = p.heldBy(s.branches[i].choice)
	}
	// A sample of the pool counts by how far it lies from what was known of its choice, so the choice adds no noise.
	for i := first; s.learner != nil && i < len(s.branches) && s.branches[i].isPooled; i++ {
		known.Add(-s.branches[i].share, &p.choices[s.branches[i].choice].value)
	}
	return known, p
}

// A pool is the choices that are about as important as their decision, and so are left to chance.
type pool struct {
	chance, importance float64
	count, last        int
	// dropped is the chance of the choices outside it whose samples are not drawn again.
	dropped float64
}

// sort sets apart the choices that are far more important than the decision as a whole, and the dead ends.
func (s *Sampler) sort(d decision, chances []float64) pool {
	const farMore, farLess, leastChance = 2, 0.25, 0.2
	var mean importance
	for i, chance := range chances {
		mean.total += chance * s.importances[i].total
		mean.byValue += chance * s.importances[i].byValue
	}
	gather := func(least float64) (p pool) {
		s.apart = s.apart[:0]
		for i, chance := range chances {
			own := s.importances[i]
			s.apart = append(s.apart, own.total > farMore*mean.total || own.byValue < least || chance == 0)
			switch {
			case !s.apart[i]:
				p.chance, p.importance, p.count, p.last = p.chance+chance, p.importance+chance*own.total, p.count+1, i
			case !s.redraws(d, i):
				p.dropped += chance
			}
		}
		p.importance /= p.chance
		return p
	}
	if p := gather(farLess * mean.byValue); p.count == 1 || p.chance > leastChance && p.dropped < leastChance*p.chance {
		return p
	}
	return gather(0)
}

// redraws reports whether a fair sample that falls on a choice which is set apart is drawn again, with the weight
// cut by that choice's chance. Otherwise it is dropped, which has the same mean. A guide need not be exact.
func (s *Sampler) redraws(d decision, choice int) bool { return s.learner != nil || d.exact(choice) }

func (s *Sampler) samplePool(d decision, p pool, weight float64) {
	copies := 1.0
	switch size := weight * (p.chance + p.dropped) * p.importance; {
	case size > heaviest:
		copies = min(math.Floor(size/2), mostCopies)
		weight /= copies
	case !(size >= lightest):
		if !(s.uniform() < size) {
			return
		}
		weight /= size
	}
	for range int(copies) {
		b := branch{choice: p.last, weight: weight, isPooled: true}
		chance := p.chance + p.dropped
		if p.count == 1 {
			b.value, chance = d.force(p.last)
		} else {
			b.choice, b.value = s.sampleFairly(d)
		}
		if b.weight *= chance; b.weight > 0 && !s.apart[b.choice] {
			s.branches = append(s.branches, b)
		}
	}
}

func (s *Sampler) sampleFairly(d decision) (choice int, value float64) {
	const mostDraws = 200 // the pool has a fifth of the chance or more
	choice, value = d.fair()
	for i := 0; s.apart[choice] && s.redraws(d, choice) && i < mostDraws; i++ {
		choice, value = d.fair()
	}
	return choice, value
}

// sampleApart is given the number of samples that the choice is due.
func (s *Sampler) sampleApart(d decision, choice int, weight, due float64, spare *float64) (sampled bool) {
	copies := min(max(math.Floor(due/2), 1), mostCopies)
	if due < 2*lightest {
		if *spare += due; *spare < 1 {
			return false
		}
		*spare--
		weight /= due
	}
	for range int(copies) {
		if value, chance := d.force(choice); chance > 0 {
			share := chance / copies
			s.branches = append(s.branches, branch{choice: choice, value: value, weight: weight * share, share: share})
		}
	}
	return true
}

// weigh sets the importance of each choice, and returns the guide's point if it has one.
func (s *Sampler) weigh(at key, d decision, w *walker) *point {
	// A history may meet so many decisions that the guide does not know, and still follow all their choices.
	const mostStrayed = 100
	p, chances, weight := s.points[at], d.chances(), w.weight
	if p != nil && len(p.choices) != len(chances) {
		p = nil
	}
	if s.learner != nil {
		p = s.learner.offer(at, p, d, weight)
	}
	s.importances = s.importances[:0]
	s.strayed += int(indicator(p == nil))
	for i, chance := range chances {
		own := importance{1, 1} // which lets a history that has grown too large come to its end
		switch {
		case s.Steps > s.lastStep:
			w.held = 0
		case p != nil:
			own = p.choices[i].importance
		case s.strayed > mostStrayed:
			own.total = 1 / weight
		default:
			own.total = max(min(1/(weight*chance), s.reach), 1)
		}
		s.importances = append(s.importances, importance{max(own.total, w.held), max(own.byValue, w.held)})
	}
	return p
}

// learn tells a point what a branch turned out to be worth, and adds that to the decision's value.
func (s *Sampler) learn(p *point, b *branch, outcome, value *Row) {
	if s.learner != nil {
		s.learner.observe(&p.choices[b.choice], b.weight, outcome)
		value.Add(b.share, outcome)
	}
}

// leave is called when all the branches of a decision have been followed.
func (s *Sampler) leave(p *point, firstBranch int) {
	s.branches = s.branches[:firstBranch]
	if s.learner != nil {
		p.underWay--
	}
}
