package displib

import (
	"cmp"
	"slices"
)

// layout puts places on a path, so that every route goes through neighbouring positions in one direction. A position
// has one place, or one for each direction. Any such layout gives an exact instance, since nothing but the tracks
// keeps its jobs apart.
type layout struct {
	routes [][]int
	users  [][]int // by place, the trains

	position []int // by place, if placed
	placed   []bool
	at       map[slot]int // the place that a direction uses at a position
	step     []int        // by train: 1 to the right, -1 to the left, 0 until it is laid
	known    []int        // by train, how many of its places have a position
	fixed    []int        // trains with two such places, which settle its direction
	touching []int        // trains with one
	guesses  []bool       // for each open direction in turn, whether the less likely one is taken
	guessed  int
}

type slot struct{ position, step int }

// clash is a leg whose place cannot have the position that its route gives it.
type clash struct {
	train, leg int
	other      int  // the place that is there already, or -1 if its own lies elsewhere
	unsure     bool // not every guess was tried
}

// maxAttempts bounds the work on routes that share too little to tell their directions.
const maxAttempts = 256

// layOut returns a layout whose positions count from 0, or the first clash.
func layOut(places int, routes [][]int) (*layout, *clash) {
	users := make([][]int, places)
	for j, route := range routes {
		for _, p := range route {
			users[p] = append(users[p], j)
		}
	}
	var guesses []bool
	var first *clash
	for range maxAttempts {
		l := &layout{routes: routes, users: users, position: make([]int, places), placed: make([]bool, places),
			step: make([]int, len(routes)), known: make([]int, len(routes)), guesses: guesses}
		found := l.layAll()
		if found == nil {
			return l, nil
		}
		first, guesses = cmp.Or(first, found), l.guesses[:l.guessed]
		for len(guesses) > 0 && guesses[len(guesses)-1] {
			guesses = guesses[:len(guesses)-1]
		}
		if len(guesses) == 0 {
			return nil, first
		}
		guesses[len(guesses)-1] = true
	}
	first.unsure = true
	return nil, first
}

// layAll lays out each stretch of connected routes, beginning with its longest, and joins the stretches end to end.
func (l *layout) layAll() *clash {
	byLength := make([]int, len(l.routes))
	for j := range byLength {
		byLength[j] = j
	}
	slices.SortStableFunc(byLength, func(j, k int) int { return len(l.routes[j]) - len(l.routes[k]) })
	end := 0
	for _, j := range slices.Backward(byLength) {
		if l.step[j] != 0 {
			continue
		}
		l.at = map[slot]int{}
		found := l.lay(j, 0, 1)
		for found == nil && len(l.fixed)+len(l.touching) > 0 {
			found = l.layNext()
		}
		if found != nil {
			return found
		}
		end = l.moveStretchTo(end)
	}
	return nil
}

// moveStretchTo shifts the stretch just laid so that it begins at a position, and returns the one after its last.
func (l *layout) moveStretchTo(first int) int {
	low, high := 0, 0
	for s := range l.at {
		low, high = min(low, s.position), max(high, s.position)
	}
	for s, p := range l.at {
		l.position[p] = first + s.position - low
	}
	return first + high - low + 1
}

// layNext lays a train that meets the stretch, and guesses a direction only when none is settled.
func (l *layout) layNext() *clash {
	queue := &l.fixed
	if len(l.fixed) == 0 {
		queue = &l.touching
	}
	j := (*queue)[0]
	if *queue = (*queue)[1:]; l.step[j] != 0 {
		return nil
	}
	route := l.routes[j]
	leg := slices.IndexFunc(route, func(p int) bool { return l.placed[p] })
	here, step := l.position[route[leg]], 1
	if next := slices.IndexFunc(route[leg+1:], func(p int) bool { return l.placed[p] }); next >= 0 {
		step = cmp.Or(cmp.Compare(l.position[route[leg+1+next]], here), 1)
	} else if len(route) > 1 {
		step = l.guess(leg, len(route), here)
	} else if p, taken := l.at[slot{here, 1}]; !taken || p != route[0] {
		step = -1 // it goes the way that others go there
	}
	return l.lay(j, here-leg*step, step)
}

// guess picks a direction for a route that has only one leg at a known position. The likely one adds more to the path.
func (l *layout) guess(leg, legs, here int) (step int) {
	overlap := func(step int) (count int) {
		for k := range legs {
			_, right := l.at[slot{here + (k-leg)*step, 1}]
			if _, left := l.at[slot{here + (k-leg)*step, -1}]; right || left {
				count++
			}
		}
		return count
	}
	if l.guessed++; l.guessed > len(l.guesses) {
		l.guesses = append(l.guesses, false)
	}
	if (overlap(1) <= overlap(-1)) != l.guesses[l.guessed-1] {
		return 1
	}
	return -1
}

// lay gives positions to the places of a route.
func (l *layout) lay(j, first, step int) *clash {
	l.step[j] = step
	for k, p := range l.routes[j] {
		position := first + k*step
		if l.placed[p] && l.position[p] != position {
			return &clash{train: j, leg: k, other: -1}
		}
		if other, taken := l.at[slot{position, step}]; taken && other != p {
			return &clash{train: j, leg: k, other: other}
		}
		if l.at[slot{position, step}] = p; l.placed[p] {
			continue
		}
		l.placed[p], l.position[p] = true, position
		for _, user := range l.users[p] {
			switch l.known[user]++; l.known[user] {
			case 1:
				l.touching = append(l.touching, user)
			case 2:
				l.fixed = append(l.fixed, user)
			}
		}
	}
	return nil
}
