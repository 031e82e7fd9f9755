package main

import (
	"testing"

	"github.com/mcvalidate/mcvalidate/sim"
)

func TestWorkloadsGiveTheirValues(t *testing.T) {
	workloads, err := readWorkloads()
	if err != nil || len(workloads) != 5 {
		t.Fatalf("read %d workloads: %v", len(workloads), err)
	}
	for _, w := range workloads {
		w.replications /= 50
		for _, method := range []sim.Method{sim.Plain, sim.Auto} {
			if _, err := w.simulate(method, 2); err != nil {
				t.Error(err)
			}
		}
	}
}

// BenchmarkWorkloads is for profiles: go test ./tools/bench -bench Workloads/k-out -cpuprofile cpu.prof
func BenchmarkWorkloads(b *testing.B) {
	workloads, err := readWorkloads()
	if err != nil {
		b.Fatal(err)
	}
	for _, w := range workloads {
		for _, method := range []sim.Method{sim.Plain, sim.Auto} {
			b.Run(w.name+"/"+string(method), func(b *testing.B) {
				for b.Loop() {
					if _, err := w.simulate(method, 1); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
