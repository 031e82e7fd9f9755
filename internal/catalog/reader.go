package catalog

import (
	"cmp"
	"math"
	"slices"

	"github.com/mcvalidate/mcvalidate/model"
)

// A reader hands parameters to an entry's build function, and keeps the first
// error. A parameter that is read must have been given.
type reader struct {
	Parameters
	quantity model.Quantity
	err      error
}

func missing(name, rule string) error {
	return &model.ParameterError{Name: name, Value: "missing", Rule: rule}
}

func (r *reader) fail(err error) { r.err = cmp.Or(r.err, err) }

func (r *reader) refuse(name, rule string) {
	r.fail(&model.ParameterError{Name: name, Value: r.Text(name), Rule: rule})
}

// wants reports whether the quantity is one of these.
func (r *reader) wants(quantities ...model.Quantity) bool {
	return slices.Contains(quantities, r.quantity)
}

func (r *reader) need(name string) value {
	v := r.value(name)
	if !v.set {
		parameter, _ := r.Model.Parameter(name) // with no such parameter the meaning is empty
		r.fail(missing(name, string(r.quantity)+" needs it: "+parameter.Meaning))
	}
	return v
}

func (r *reader) number(name string) float64 { return r.need(name).number }

// numberIf is 0 for a parameter that is neither needed nor given.
func (r *reader) numberIf(needed bool, name string) float64 {
	if !needed {
		return r.value(name).number
	}
	return r.number(name)
}

func (r *reader) countIf(needed bool, name string) int {
	return int(min(r.numberIf(needed, name), math.MaxInt32))
}

func (r *reader) law(name string) model.Law {
	switch v := r.need(name); {
	case !v.set:
		return nil
	case v.law == nil:
		return model.Constant(v.number)
	default:
		law, err := v.law.Law(name)
		r.fail(err)
		return law
	}
}

// durationIf is 0 for a duration that is neither needed nor given.
func (r *reader) durationIf(needed bool, name string) model.Law {
	if !needed && !r.Has(name) {
		return model.Constant(0)
	}
	return r.law(name)
}

// countsDowntime reports whether the quantity needs the durations. Others take them for 0.
func (r *reader) countsDowntime() bool {
	return r.wants(model.Availability, model.Unavailability) ||
		r.wants(model.CostRate) && r.value("downtime_cost").number > 0
}

func (r *reader) downtime(name string) model.Law { return r.durationIf(r.countsDowntime(), name) }

func (r *reader) maxFailures() int {
	limit := r.countIf(false, "max_failures")
	if r.Has("max_failures") && limit == 0 {
		r.refuse("max_failures", "it must be 1 or more")
	}
	return limit
}

func (r *reader) clock() model.Clock { return model.Clock(r.need("clock").word) }

func (r *reader) costs() model.Costs {
	return model.Costs{
		PM:       r.number("pm_cost"),
		Repair:   r.number("repair_cost"),
		Downtime: r.numberIf(false, "downtime_cost"),
	}
}
