package multilevel

import (
	"github.com/meander/meander/partition/internal/multilevel/balance"
	"github.com/meander/meander/partition/internal/multilevel/coarsen"
	"github.com/meander/meander/partition/internal/multilevel/contiguity"
	"github.com/meander/meander/partition/internal/multilevel/flow"
	"github.com/meander/meander/partition/internal/multilevel/initial"
	"github.com/meander/meander/partition/internal/multilevel/jet"
	"github.com/meander/meander/partition/internal/multilevel/kway"
	"github.com/meander/meander/partition/internal/problem"
)

const (
	// Coarsening stops at verticesPerBin, but at no fewer than fewestVertices.
	verticesPerBin = 20
	fewestVertices = 2000
	// Stray pieces are sought on levels this many times smaller than the finest.
	// Finer ones make only tiny strays, which the rounds of moves absorb.
	joinBelow = 8
	// cutPerMove is the automatic price: moving a hundredth of the data costs as much
	// as this many hundredths of the given cut. Higher, and the cut drifts up over a
	// long run; lower, and data moves for a cut that is already good.
	cutPerMove = 0.3
)

// cycle is one pass down to the coarsest level and back: a V-cycle.
type cycle struct {
	env       problem.Env
	goal      *kway.Goal
	effort    effort
	connected bool
	finest    *coarsen.Level
	seed      uint64
	// largestBlock is that of the finest level's arrangement.
	largestBlock int64
	// pricePerCut, unless it is 0, asks for a price in proportion to the cut.
	pricePerCut float64
	// afresh, unless it is nil, returns parts that owe nothing to the given ones.
	afresh func() ([]int32, error)
	// inherited means that the given parts need no competition.
	inherited bool
	// frugal means that moving costs more than the cut, so stray pieces may pay.
	frugal bool
}

// run returns a partition of the finest level, no worse than its Start. It is collective.
func (c *cycle) run() (*kway.State, error) {
	c.env.Clock.Enter("coarsen")
	levels, err := coarsen.Coarsener{
		Env: c.env, Coarsest: c.coarsest(), Heaviest: c.goal.TotalMass() / c.coarsest() * 5 / 2,
		Sizes: c.effort.clusterSizes, Seed: c.seed,
	}.Levels(c.finest)
	if err != nil {
		return nil, err
	}
	c.env.Clock.Enter("initial")
	coarsest := levels[len(levels)-1]
	if c.finest.Start == nil {
		s, err := c.bestCandidate(coarsest, nil)
		return c.uncoarsen(s, levels, err)
	}
	s, err := c.given(coarsest)
	if err != nil {
		return nil, err
	}
	given, err := s.ScoreWithin(c.goal.Limits)
	if err != nil {
		return nil, err
	}
	stall, err := c.stallOf(coarsest)
	if err != nil {
		return nil, err
	}
	if c.afresh != nil && stall == inBlocks {
		s, err = c.startAfresh()
	} else {
		s, err = c.bestCandidate(coarsest, s)
		s, err = c.uncoarsen(s, levels, err)
	}
	if err != nil || c.connected {
		return s, err
	}
	return c.noWorseThan(given, s)
}

// noWorseThan starts again on the finest level if the given parts were better. Coarse levels
// may bend the limits, and there is not always a way back.
func (c *cycle) noWorseThan(given kway.Score, s *kway.State) (*kway.State, error) {
	score, err := s.ScoreWithin(c.goal.Limits)
	if err != nil || !given.Outranks(score) {
		return s, err
	}
	if s, err = c.state(c.finest, c.finest.Start); err == nil {
		_, err = c.refine(s)
	}
	return s, err
}

func (c *cycle) coarsest() int64 {
	return max(verticesPerBin*int64(c.goal.Parts()*min(c.goal.Width, 16)), fewestVertices)
}

// nested returns a cycle that divides a level from nothing, on behalf of c.
func (c *cycle) nested(goal *kway.Goal, l *coarsen.Level, seed uint64) *cycle {
	n := &cycle{env: c.env, goal: goal, effort: c.effort, finest: l, seed: seed, largestBlock: c.largestBlock}
	n.env.Clock = nil
	return n
}

// state starts from parts in which -1 stands for any.
func (c *cycle) state(l *coarsen.Level, parts []int32) (*kway.State, error) {
	parts, err := initial.Spread(c.goal, l, parts)
	if err != nil {
		return nil, err
	}
	return kway.New(c.env, c.goal, l, parts)
}

// given returns the state of the given parts, and completes the goal by their cut.
func (c *cycle) given(l *coarsen.Level) (*kway.State, error) {
	s, err := c.state(l, l.Start)
	if err != nil {
		return nil, err
	}
	score, err := s.ScoreWithin(c.goal.Limits)
	if err != nil {
		return nil, err
	}
	if score.Excess == 0 && score.Emptied == 0 && !c.connected && !c.inherited {
		c.goal.Ceiling = s.Cut
	}
	if c.pricePerCut == 0 {
		return s, nil
	}
	c.goal.Price = c.pricePerCut * min(float64(s.Cut/2)*cutPerMove, kway.MostMigration/4)
	return kway.New(c.env, c.goal, l, s.Parts)
}

func (c *cycle) startAfresh() (*kway.State, error) {
	parts, err := c.afresh()
	if err != nil {
		return nil, err
	}
	if c.finest.Fixed == nil {
		if err := initial.Rename(c.goal, c.finest, parts); err != nil {
			return nil, err
		}
	}
	s, err := kway.New(c.env, c.goal, c.finest, parts)
	if err == nil && c.goal.Price > 0 {
		_, err = c.refine(s)
	}
	return s, err
}

// uncoarsen takes a state of the coarsest level to the finest, unless there was an error.
func (c *cycle) uncoarsen(s *kway.State, levels []*coarsen.Level, err error) (*kway.State, error) {
	c.env.Clock.Enter("refine")
	for depth := len(levels) - 2; depth >= 0 && err == nil; depth-- {
		levels[depth+1] = nil // to be collected
		if s, err = s.Project(levels[depth]); err == nil {
			_, err = c.refine(s)
		}
	}
	return s, err
}

// refine does all that is done on one level, and returns the score by which
// candidates are compared.
func (c *cycle) refine(s *kway.State) (score kway.Score, err error) {
	rounds, layers, err := c.effort.on(s)
	if err != nil {
		return score, err
	}
	balancer := &balance.Balancer{State: s}
	refiner := &jet.Refiner{State: s, Balancer: balancer, Seed: c.seed}
	joiner := &contiguity.Joiner{State: s, Refiner: refiner, Effort: rounds, Strict: c.connected}
	if err := balancer.Balance(); err != nil {
		return score, err
	}
	if s.Overloaded {
		if err := s.Revert(); err != nil {
			return score, err
		}
		if err := s.Concede(); err != nil {
			return score, err
		}
	}
	if err := refiner.Refine(rounds); err != nil {
		return score, err
	}
	if layers > 0 {
		flows := flow.Refiner{State: s, Layers: layers, Seed: c.seed}
		if err := flows.Refine(); err != nil {
			return score, err
		}
	}
	if n := s.Graph.Total(); c.connected || c.goal.Width == 1 && !balancer.Packed && (s.Level.Coarser == nil || n*joinBelow <= c.finest.Graph.Total()) {
		if err := joiner.Join(); err != nil {
			return score, err
		}
	}
	score, err = s.ScoreWithin(c.goal.LimitsOn(s.Level))
	score.Cost += s.Cut / contiguity.Price * kway.Bit(joiner.Broken)
	return score, err
}
