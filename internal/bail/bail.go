// Package bail ends a pass over a description from deep inside it, with an error for the user.
package bail

type mistake struct{ error }

// If panics with an error that is not nil, for [Catch] to return.
func If(err error) {
	if err != nil {
		panic(mistake{err})
	}
}

// Must is [If] for a call that also gives a value.
func Must[T any](value T, err error) T {
	If(err)
	return value
}

// Catch is deferred, and stores the error of an [If]. Any other panic goes on.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case mistake:
		*err = cause.error
	default:
		panic(cause)
	}
}
