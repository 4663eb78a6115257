package learn

// A view is a variable or its negative: 2x stands for x, and 2x + 1 for −x. So every bound is a lower one.
type view = int32

// A literal says that a view is at least some value. The value sits above the view's bits, so of two literals of one
// view the larger is the stronger.
type literal int64

const (
	viewBits = 20
	unit     = literal(1) << viewBits

	// largest limits every delay and cost, and unbounded is the negative of the bound of a view that has none.
	largest   = 1 << 40
	unbounded = 1 << 42
)

func atLeast(v view, value int64) literal { return literal(value)<<viewBits | literal(v) }

func (l literal) view() view   { return view(l & (unit - 1)) }
func (l literal) value() int64 { return int64(l >> viewBits) }
func (l literal) not() literal { return unit - l&^(unit-1) | (l&(unit-1) ^ 1) }
func (l literal) finite() bool { return l > -unbounded/2*unit }

// side returns the literal that puts a switch, which is a variable of 0 or 1, on the side that a view stands for.
func side(v view) literal { return atLeast(v, int64(1-v&1)) }

// An arc turns a literal of the view from into one of another view, by adding step.
type arc struct {
	from view
	step literal
}

func newArc(from, to view, gap int64) arc { return arc{from, atLeast(to, gap) - literal(from)} }

func (a arc) to() view   { return (literal(a.from) + a.step).view() }
func (a arc) gap() int64 { return (literal(a.from) + a.step).value() }

// mirror returns the same constraint, as it acts on the negatives.
func (a arc) mirror() arc { return newArc(a.to()^1, a.from^1, a.gap()) }
