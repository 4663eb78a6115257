package search

import "example.com/siding/internal/solver/twins"

// orderTwins has every part of a new group's tree keep twins in one order. Local search stays free of it.
func (g *group) orderTwins() {
	convoys := twins.Find(g.form, g.formJob)
	if len(convoys) == 0 {
		return
	}
	number := make(map[int]int32, len(g.formLeg))
	for u, id := range g.formLeg {
		number[id] = int32(u)
	}
	for _, c := range convoys {
		g.root.Convoys = append(g.root.Convoys, c)
		for _, a := range c.AppendArcs(nil, g.form) {
			g.root.orders = append(g.root.orders, order{arc: arc{from: number[a.From], to: number[a.To], gap: a.Gap}})
		}
	}
}
