package numeric

// Switches returns the points between two finite ends at which a function goes from one smooth piece to the next.
// isSmooth reports whether it is sure to stay on one piece from a to b, which an evaluation over intervals can tell
// and no sampling can. Each point is the last that is sure to lie on the piece before it.
// It gives up, and reports false, after so many questions.
func Switches(from, to float64, mostQuestions int, isSmooth func(a, b float64) bool) (points []float64, ok bool) {
	const resolution = 4 * Epsilon
	finest, doubtUntil := resolution*resolution*(to-from), from
	var search func(a, b float64) bool
	search = func(a, b float64) bool {
		mostQuestions--
		switch {
		case mostQuestions < 0:
			return false
		case isSmooth(a, b):
			return true
		case b-a > max(resolution*Between(a, b).Size(), finest):
			middle := a + (b-a)/2
			return search(a, middle) && search(middle, b)
		case a > doubtUntil:
			points = append(points, a)
		}
		doubtUntil = b
		return true
	}
	ok = search(from, to)
	return points, ok
}
