package generate

import (
	"errors"
	"fmt"
	"slices"

	"example.com/siding/model"
)

// The layout of the MaxCut reduction.
const (
	blockLength  = 9  // a block has the segments 1 to 10, and its 10 is the next block's 1
	period       = 13 // the time from one position to the next
	vertexJobs   = 12 // in each direction, and so the least waiting of a vertex gadget, in units of its weight
	copyCost     = 3  // between equal states; 2 more otherwise
	swapCost     = 10 // likewise, for each of its two vertices
	uncutCost    = 5  // of an edge whose ends are in equal states; 2 less if it is cut
	vertexFactor = 18
)

// MaxCut returns an instance with processing 0 and transit 1, and a base: its least total waiting is the base minus
// twice the size of the graph's largest cut.
//
// This is the reduction of Disser, Klimm and Lübbecke, with weights for copies of a job. A vertex gadget has two best
// states, one for each side of the cut. Blocks of segments copy the states along the path, and swap neighbouring
// positions until the ends of an edge are at positions 0 and 1, where an edge gadget charges for equal states.
//
// The paper gives blockers a weight above the whole cost. A vertex job's weight is enough, and keeps the numbers small:
// vertex gadgets cost their least in any case, and everything else together costs less than one such weight.
func MaxCut(g Graph) (in *model.Instance, base int64, err error) {
	n, e := int64(g.Vertices), int64(len(g.Edges))
	if in, base, err = buildCut(g, vertexFactor*n*n*e*uncutCost*e); err != nil {
		return nil, 0, err
	}
	in.Name = fmt.Sprintf("MaxCut reduction: the largest cut has (%d - least waiting) / 2 edges", base)
	if err := in.Validate(); err != nil {
		return nil, 0, g.tooLarge(err)
	}
	return in, base, nil
}

var errTooManyJobs = errors.New("its reduction passes the limit of 100000 jobs")

func (g Graph) tooLarge(cause error) error {
	return fmt.Errorf("a graph with %d vertices and %d edges is too large: %w", g.Vertices, len(g.Edges), cause)
}

// buildCut builds the gadgets, with the given weight for vertex jobs and blockers.
func buildCut(g Graph, heavy int64) (in *model.Instance, base int64, err error) {
	n, e := int64(g.Vertices), int64(len(g.Edges))
	if 2*vertexJobs*n*e > maxJobs {
		return nil, 0, g.tooLarge(errTooManyJobs)
	}
	b := &cutBuilder{link: uncutCost * e, heavy: heavy, base: uncutCost * e, order: make([]int, n)}
	for v := range b.order {
		b.order[v] = v
	}
	for _, edge := range g.Edges {
		for swaps := b.swapsTowards(edge); len(swaps) > 0; swaps = b.swapsTowards(edge) {
			b.addBlock(swaps)
		}
		b.addEdge()
		b.addBlock(nil)
		if len(b.jobs)+2*vertexJobs*g.Vertices > maxJobs {
			return nil, 0, g.tooLarge(errTooManyJobs)
		}
	}
	b.addVertices()
	return &model.Instance{Segments: unitPath(b.segment(1)), Jobs: b.jobs}, b.base, nil
}

type cutBuilder struct {
	jobs        []model.Job
	block       int   // being built, from 0
	order       []int // the vertex at each position
	link, heavy int64 // the paper's weights z and y
	base        int64
}

// swapsTowards returns the lower positions of disjoint swaps that bring an edge's ends nearer to positions 0 and 1.
func (b *cutBuilder) swapsTowards(edge [2]int) (swaps []int) {
	p, q := slices.Index(b.order, edge[0]), slices.Index(b.order, edge[1])
	if p, q = min(p, q), max(p, q); p > 0 {
		swaps = append(swaps, p-1)
	}
	if q-1 > p {
		swaps = append(swaps, q-1)
	}
	return swaps
}

// addBlock adds the vertex gadgets at the block's start, the given swaps, and copies at the other positions.
func (b *cutBuilder) addBlock(swaps []int) {
	b.addVertices()
	for position := 0; position < len(b.order); position++ {
		if slices.Contains(swaps, position) {
			b.addSwap(position)
			position++
		} else {
			b.addCopy(position)
		}
	}
	b.block++
}

func (b *cutBuilder) addVertices() {
	for position, vertex := range b.order {
		for offset := range vertexJobs {
			for _, direction := range []model.Direction{model.Right, model.Left} {
				b.add(fmt.Sprint("vertex", vertex+1), direction, 1, 1, period*position+offset, b.heavy)
			}
		}
		b.base += vertexJobs * b.heavy
	}
}

func (b *cutBuilder) addCopy(position int) {
	t := period * position
	b.addCrossing("copy", model.Right, t, b.link)
	b.addBlockers(model.Left, t+3, 2, 3, 4)
	b.base += copyCost * b.link
}

func (b *cutBuilder) addSwap(position int) {
	t := period * position
	b.addCrossing("swap", model.Right, t+6, b.link)
	b.addBlockers(model.Left, t+9, 2, 3)
	b.addBlockers(model.Left, t+10, 2)
	b.addBlockers(model.Left, t+14, 9)
	b.addBlockers(model.Left, t+15, 8, 9)

	b.addCrossing("swap", model.Left, t+6, b.link)
	b.addBlockers(model.Right, t+9, 9, 8)
	b.addBlockers(model.Right, t+10, 9)
	b.addBlockers(model.Right, t+14, 2)
	b.addBlockers(model.Right, t+15, 3, 2)

	b.order[position], b.order[position+1] = b.order[position+1], b.order[position]
	b.base += swapCost * b.link
}

func (b *cutBuilder) addEdge() {
	b.addCrossing("edge", model.Right, 7, 1)
	b.addBlockers(model.Left, 15, 7, 8, 9)
}

// addCrossing adds two jobs, one time unit apart, that cross the whole block.
func (b *cutBuilder) addCrossing(kind string, direction model.Direction, release int, weight int64) {
	from, to := 1, blockLength+1
	if direction == model.Left {
		from, to = to, from
	}
	b.add(kind, direction, from, to, release, weight)
	b.add(kind, direction, from, to, release+1, weight)
}

func (b *cutBuilder) addBlockers(direction model.Direction, release int, segments ...int) {
	for _, segment := range segments {
		b.add("blocker", direction, segment, segment, release, b.heavy)
	}
}

func (b *cutBuilder) add(kind string, direction model.Direction, from, to, release int, weight int64) {
	b.jobs = append(b.jobs, model.Job{ID: fmt.Sprintf("%s-s%d-%c%d", kind, b.segment(from), direction[0], release),
		Direction: direction, Release: int64(release), From: b.segment(from), To: b.segment(to), Weight: weight})
}

// segment turns a number within the current block into a number on the path.
func (b *cutBuilder) segment(n int) int { return blockLength*b.block + n }
