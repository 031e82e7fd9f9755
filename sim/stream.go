package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/maths/numeric"
	"github.com/mcvalidate/mcvalidate/model"
)

// drawLimit bounds the random numbers of one replication, and so its events.
const drawLimit = 2e7

// A Stream gives a simulator its sources of chance. It belongs to one goroutine.
type Stream struct {
	samplers *samplerCache
	sources  []*Source
	bits     [batchSize]uint64
	points   *pointSet // nil for independent replications

	// batchesLeft counts down to the limit on the replication under way.
	batchesLeft int
	stopped     func() error

	// several is set by inBulk.
	several func(replications int64) (rewards, lengths float64)

	// What the built-in simulators report beside their outcome.
	events  int64
	capped  float64 // what the reward would gain from a doubled max_failures
	control float64 // a sum with mean 0, by the input laws alone
	// drift is what two batches that should be alike differ by.
	drift, squaredDrift float64
	counts              gsmp.Counts // of a described system
	trace               *[]Step
}

// A samplerCache shares the tables of one experiment between its workers.
type samplerCache struct {
	mutex sync.Mutex
	byLaw map[model.Law]*sampler
}

func (c *samplerCache) get(law model.Law) *sampler {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.byLaw == nil {
		c.byLaw = map[model.Law]*sampler{}
	}
	if c.byLaw[law] == nil {
		c.byLaw[law] = newSampler(law)
	}
	return c.byLaw[law]
}

// Source opens a source of variates of a law, independent of all others. Call
// it in [Experiment.Setup], not in a replication.
func (s *Stream) Source(law model.Law) *Source {
	if err := law.Validate(); err != nil {
		panic(abort{fmt.Errorf("%v: %w", law, err)})
	}
	return s.open(law)
}

// Uniform opens a source of numbers between 0 and 1, both excluded.
func (s *Stream) Uniform() *Source { return s.open(nil) }

// Count adds to the events of the replication under way. Their total is reported with the
// estimate, and ends a simulation of long replications at its budget of events.
func (s *Stream) Count(events int) { s.events += int64(events) }

func (s *Stream) addDrift(drift float64) {
	s.drift, s.squaredDrift = s.drift+drift, s.squaredDrift+drift*drift
}

func (s *Stream) open(law model.Law) *Source {
	source := &Source{stream: s, sampler: s.samplers.get(law)}
	source.tape = &numeric.Tape{Refill: source.refill}
	source.readBatch(0)
	if source.constant = isConstant(source.sampler.law); source.constant {
		for i := range source.batch {
			source.batch[i] = source.sampler.mean
		}
	}
	s.sources = append(s.sources, source)
	return source
}

// inBulk returns the replication of a simulator that can play many in one
// call and give their totals, which is how the runner then calls it.
func (s *Stream) inBulk(several func(replications int64) (rewards, lengths float64)) Replication {
	s.several = several
	return func() (float64, float64) { return several(1) }
}

// seek puts every source at the start of a block.
func (s *Stream) seek(ctx context.Context, at address) {
	s.stopped, s.events, s.capped, s.control = ctx.Err, 0, 0, 0
	s.drift, s.squaredDrift, s.counts = 0, 0, gsmp.Counts{}
	for i, source := range s.sources {
		if !source.constant {
			source.generator.reset(at, i)
		}
		source.readBatch(0)
		source.batches, source.centred = 0, [2]float64{}
	}
	if s.points != nil {
		s.points.seek(at)
	}
}

// An abort ends a replication from inside a source. Every simulator has to
// draw, so none needs a check of its own for Ctrl-C or for running away.
type abort struct{ err error }

var errRunaway = fmt.Errorf("one replication passed the limit of %g random draws; "+
	"too many events fit into one history or cycle", float64(drawLimit))

// catchAbort, deferred, turns an abort into an error.
func catchAbort(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abort:
		*err = cause.err
	default:
		panic(cause)
	}
}

// A Source is one source of chance.
type Source struct {
	// tape reads the batch, or a point's coordinates. As a pointer it keeps a Source comparable.
	tape *numeric.Tape

	batch     [batchSize]float64
	parked    int // what is left of the batch, while a point is read
	stream    *Stream
	sampler   *sampler
	generator generator
	constant  bool
	batches   int

	// However a simulator decides to draw, the sum of (draw − mean) has mean 0
	// (Wald 1944), and so has the sum of (draw − mean)² − variance. controls
	// says how many of the two are kept.
	controls int
	centred  [2]float64
	summedTo int
}

// Next returns the next variate.
func (s *Source) Next() float64 { return s.tape.Next() }

func (s *Source) readBatch(left int) {
	s.tape.Values, s.tape.Left, s.tape.Stride, s.summedTo = s.batch[:], left, 1, left
}

// refill takes back the step past the end of the values, and makes it among new ones.
func (s *Source) refill() {
	s.tape.Left += s.tape.Stride
	s.leavePoint()
	if s.tape.Left == 0 {
		s.newBatch()
	}
	s.tape.Left--
}

func (s *Source) newBatch() {
	stream := s.stream
	if stream.stopped == nil {
		panic(abort{errDrawInSetup})
	}
	if stream.batchesLeft--; stream.batchesLeft < 0 {
		panic(abort{errRunaway})
	}
	if s.batches++; s.batches%16 == 1 {
		if err := stream.stopped(); err != nil {
			panic(abort{err})
		}
	}
	s.sumDraws()
	if !s.constant {
		s.generator.fill(&stream.bits)
		s.sampler.fill(s.batch[:], stream.bits[:])
	}
	s.tape.Left, s.summedTo = batchSize, batchSize
}

var errDrawInSetup = errors.New("sim: Setup may open sources, but only a replication may draw from them")

func (s *Source) drawn() int { return s.batches*batchSize - s.tape.Left }

// keepControls turns on those centred sums whose tails are light enough to trust.
func (s *Source) keepControls() {
	switch spread := s.sampler.variance / (s.sampler.mean * s.sampler.mean); {
	case s.constant || !(spread > 0):
	case spread <= 1.01:
		s.controls = 2
	case spread <= 4:
		s.controls = 1
	}
}

// sumDraws adds the draws made since it was last called to the centred sums.
func (s *Source) sumDraws() {
	if s.controls > 0 && s.tape.Left < s.summedTo {
		s.addCentred()
	}
}

func (s *Source) addCentred() {
	draws := s.tape.Values[s.tape.Left:min(s.summedTo, len(s.tape.Values))]
	s.summedTo = s.tape.Left
	count, mean := 0.0, s.sampler.mean
	var first, second float64
	for ; len(draws) >= 4 && s.tape.Stride == 1; draws = draws[4:] { // in fours, so that the additions overlap
		a, b, c, d := draws[0]-mean, draws[1]-mean, draws[2]-mean, draws[3]-mean
		first += (a + b) + (c + d)
		second += (a*a + b*b) + (c*c + d*d)
		count += 4
	}
	for i := 0; i < len(draws); i += s.tape.Stride {
		first += draws[i] - mean
		second += (draws[i] - mean) * (draws[i] - mean)
		count++
	}
	s.centred[0] += first
	s.centred[1] += second - count*s.sampler.variance
}

// takeControls appends the stream's centred sums, and starts them afresh.
func (s *Stream) takeControls(row []float64) []float64 {
	for _, source := range s.sources {
		source.sumDraws()
		variance := source.sampler.variance
		standard := [2]float64{source.centred[0] / math.Sqrt(variance), source.centred[1] / variance}
		row = append(row, standard[:source.controls]...)
		source.centred = [2]float64{}
	}
	row = append(row, s.control)
	s.control = 0
	return row
}

// alignWith skips draws until each source stands where its twin does.
func (s *Stream) alignWith(twin *Stream) {
	for i, source := range s.sources[:min(len(s.sources), len(twin.sources))] {
		source.leavePoint()
		twin.sources[i].leavePoint()
		for range twin.sources[i].drawn() - source.drawn() {
			source.Next()
		}
	}
}
