package portrait

import (
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/lang"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

// A gauge reads the value of one track off a state.
type gauge struct {
	results.Track
	read func(get func(slot int) float64) float64
}

// gaugesOf shows fewer members of each array until all variables fit, and then leaves out the last ones.
func gaugesOf(in *system.Instance) (gauges []gauge, omitted []string) {
	const mostMembers = 8
	for members := mostMembers; ; members-- {
		gauges, omitted = nil, nil
		fits := true
		for _, v := range in.Variables {
			if v.Slot == 0 || v.Name == "" { // the time, and what stands for an until's event
				continue
			}
			own, whole := variableGauges(in, v, members)
			if len(gauges)+len(own) > results.MaxTracks {
				own, whole, fits = nil, false, false
			}
			gauges = append(gauges, own...)
			if !whole {
				omitted = append(omitted, v.Name)
			}
		}
		if fits || members == 1 {
			return gauges, omitted
		}
	}
}

// variableGauges has one for each member. Of a longer array it counts the members that hold each word,
// or if they hold numbers, takes the first few.
func variableGauges(in *system.Instance, v *lang.Variable, members int) (gauges []gauge, whole bool) {
	var names []string // of the values
	var codes []float64
	switch v.Type.Kind {
	case lang.ConditionKind:
		names, codes = []string{"false", "true"}, []float64{0, 1}
	case lang.WordKind:
		names = v.Type.Words
		for _, word := range names {
			codes = append(codes, float64(slices.Index(in.Words, word)))
		}
	}
	if v.Size > members && names != nil {
		for i, name := range names {
			if v.Type.Kind == lang.WordKind || name == "true" {
				gauges = append(gauges, gauge{results.Track{Name: v.Name + ": " + name}, counter(v, codes[i])})
			}
		}
		return gauges, true
	}
	for slot := v.Slot; slot < v.Slot+min(v.Size, members); slot++ {
		track := results.Track{Name: v.MemberName(slot), Words: names, Flows: v.Flows}
		gauges = append(gauges, gauge{track, func(get func(int) float64) float64 {
			if names == nil {
				return get(slot)
			}
			return float64(slices.Index(codes, get(slot)))
		}})
	}
	return gauges, v.Size <= members
}

func counter(v *lang.Variable, code float64) func(func(int) float64) float64 {
	return func(get func(int) float64) (count float64) {
		for slot := v.Slot; slot < v.Slot+v.Size; slot++ {
			if get(slot) == code {
				count++
			}
		}
		return count
	}
}
