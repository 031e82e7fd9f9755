package sim

// A calendar holds the times of coming events in a binary heap, the earliest
// first. container/heap would cost an interface call and an allocation for each.
type calendar []float64

func (c *calendar) push(time float64) {
	times := append(*c, time)
	i := len(times) - 1
	for ; i > 0 && times[(i-1)/2] > time; i = (i - 1) / 2 {
		times[i] = times[(i-1)/2]
	}
	times[i], *c = time, times
}

// pop removes the earliest time.
func (c *calendar) pop() {
	times, count := *c, len(*c)-1
	i, last := 0, times[count]
	for child := 1; child < count; child = 2*i + 1 {
		if child+1 < count && times[child+1] < times[child] {
			child++
		}
		if last <= times[child] {
			break
		}
		times[i], i = times[child], child
	}
	times[i], *c = last, times[:count]
}
