package numeric

// A Tape holds numbers that are made in batches, and read one by one from the end, a stride apart.
type Tape struct {
	Values       []float64
	Left, Stride int
	// Refill is called when Left has passed the start, and sets it to the place of the next number.
	Refill func()
}

// Next returns the next number. It is short enough to be inlined.
func (t *Tape) Next() float64 {
	t.Left -= t.Stride
	if t.Left < 0 {
		t.Refill()
	}
	return t.Values[t.Left]
}
