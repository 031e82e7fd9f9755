package splitting

import (
	"math"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
)

// climb goes on where there are too many states to list. It lets each event in turn win race after race, as
// failures do on the way to a total loss. A long climb that meets no new way is cut short.
func (s *Search) climb(start gsmp.State) {
	const shortest, longest, mostWork = 256, 1 << 14, 2e7
	size := len(s.h.Clocks) + s.h.Slots
	for _, event := range s.analysis.Events {
		turns := shortest
		if s.anyUnmet() {
			turns = max(min(longest, mostWork/size), shortest)
		}
		s.h.Hold()
		if s.play(&move{clock: begins, from: start}, nil) == nil {
			s.favour(turns, func(clock int) bool { return s.h.Clocks[clock].Event == event })
		}
	}
}

// favour makes so many moves, by a favoured clock wherever one can ring.
func (s *Search) favour(turns int, favoured func(clock int) bool) {
	const lastUsualWitness, growth = 256, 4
	w, before := Witness{Chance: 1, Ending: gsmp.Paused}, new(gsmp.Snapshot)
	for turn, due := 1, growth; turn <= turns && w.Ending == gsmp.Paused; turn++ {
		var m likelyMove
		s.newWay, s.chance = false, w.Chance
		if s.h.Try(func() { m = s.favouredMove(favoured) }) != nil || s.play(&m.move, nil) != nil ||
			s.h.Try(func() { w.Ending = s.h.Ending(s.h.At) }) != nil {
			return
		}
		w.Chance, w.NewWay = max(w.Chance*m.chance, math.SmallestNonzeroFloat64), s.newWay
		if turn == due && due <= lastUsualWitness {
			due *= growth
		} else if !w.NewWay {
			continue
		}
		s.h.Save(before)
		if !s.visit(w) {
			return
		}
		s.h.Restore(before)
	}
}

func (s *Search) favouredMove(favoured func(clock int) bool) likelyMove {
	r := &s.race
	r.line(s.h.At)
	first := int(s.uniform() * float64(len(r.runners)))
	for i := range r.runners {
		if choice := (first + i) % len(r.runners); favoured(r.runners[choice].Clock) {
			if m, ok := r.ringing(choice, r.usualWait()); ok {
				return m
			}
		}
	}
	r.length = min(r.window, 1e3*r.usualWait())
	r.share()
	return likelyMove{r.moveOf(r.fair()), 1}
}
