package gsmp

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBitsetGivesUpItsMembersInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{1, 64, 65, 4096, 4097, 300_000} {
		set, want := newBitset(size), []int{0, size - 1}
		for range 200 {
			want = append(want, random.IntN(size))
		}
		for _, i := range want {
			set.add(i)
		}
		for _, i := range slices.Clone(want[150:]) {
			set.remove(i)
			want = slices.DeleteFunc(want, func(j int) bool { return j == i })
		}
		var got []int
		for !set.empty() {
			got = append(got, set.pop())
		}
		if slices.Sort(want); !slices.Equal(got, slices.Compact(want)) {
			t.Errorf("size %d: got %v, want %v", size, got, want)
		}
	}
}
