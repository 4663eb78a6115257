package learn

// agenda orders the switches by how often they took part in recent clashes. Switches are indexed by variable.
type agenda struct {
	activity  []float64
	increment float64
	heap      []int32 // holds at least the open switches
	place     []int32 // in the heap, or none
	aside     []view  // pairs that need no decision yet
	isAside   []bool
	phase     []view // the side that the switch was on last, or none
}

// enlist adds a switch, and fills the gap that other variables leave before it.
func (a *agenda) enlist(v view, activity float64) {
	for len(a.place) <= int(v/2) {
		a.activity, a.place = append(a.activity, 0), append(a.place, none)
		a.phase, a.isAside = append(a.phase, none), append(a.isAside, false)
	}
	a.activity[v/2] = activity
	a.insert(v / 2)
}

func (a *agenda) insert(x int32) {
	if a.place[x] == none {
		a.heap = append(a.heap, x)
		a.rise(x, int32(len(a.heap)-1))
	}
}

// reopen notes that a switch has left a side.
func (a *agenda) reopen(v view) {
	a.phase[v/2] = v
	a.insert(v / 2)
}

func (a *agenda) bump(v view) {
	x := v / 2
	if a.activity[x] += a.increment; a.place[x] != none {
		a.rise(x, a.place[x])
	}
}

// age makes all earlier clashes count less.
func (a *agenda) age() {
	const decay, ceiling = 0.95, 1e100
	if a.increment /= decay; a.increment > ceiling {
		for x := range a.activity {
			a.activity[x] /= ceiling
		}
		a.increment /= ceiling
	}
}

func (a *agenda) rise(x, i int32) {
	for i > 0 && a.activity[a.heap[(i-1)/2]] < a.activity[x] {
		a.put(a.heap[(i-1)/2], i)
		i = (i - 1) / 2
	}
	a.put(x, i)
}

func (a *agenda) put(x, i int32) { a.heap[i], a.place[x] = x, i }

// pop removes the most active switch, and returns its first view.
func (a *agenda) pop() view {
	top, n := a.heap[0], int32(len(a.heap)-1)
	x, i := a.heap[n], int32(0)
	for child := int32(1); child < n; child = 2*i + 1 {
		if child+1 < n && a.activity[a.heap[child+1]] > a.activity[a.heap[child]] {
			child++
		}
		if a.activity[a.heap[child]] <= a.activity[x] {
			break
		}
		a.put(a.heap[child], i)
		i = child
	}
	a.put(x, i)
	a.heap, a.place[top] = a.heap[:n], none
	return 2 * top
}
