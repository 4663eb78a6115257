package cover

import "math"

// The method is the primal-dual hybrid gradient of Chambolle and Pock, with their diagonal step sizes: a row's step is
// one over its size, and a cell's is one over the number of its rows.

// narrowRow and wideRow are rows as the inner loop reads them, filled up with a spare cell.
type (
	narrowRow = packedRow[[Width / 2]uint16]
	wideRow   = packedRow[[Width]uint16]
)

type packedRow[Cells any] struct {
	cells        Cells
	amount, step float32
	row          int32
}

func (p *Program) packRows() {
	p.narrow, p.wide = p.narrow[:0], p.wide[:0]
	weight := 0.8 * p.unit // of the amounts against the prices
	for i := range p.Rows {
		r := &p.Rows[i]
		spare := uint16(p.ladders[uint32(r.slots[0])/rungs].end)
		cells := [Width]uint16{spare, spare, spare, spare, spare, spare, spare, spare}
		for k, s := range r.slots[:r.size] {
			cells[k] = p.cellOf[s]
			p.cells[cells[k]].inertia += weight
		}
		if step := weight / float32(r.size); r.size <= Width/2 {
			p.narrow = append(p.narrow, narrowRow{[Width / 2]uint16(cells[:]), r.Amount, step, int32(i)})
		} else {
			p.wide = append(p.wide, wideRow{cells, r.Amount, step, int32(i)})
		}
	}
}

// Improve takes one or more steps towards the optimum, and returns an estimate of it.
func (p *Program) Improve(steps int) float64 {
	p.layOut()
	for range steps {
		p.moveAmounts()
		p.movePrices()
	}
	p.spreadPrices()
	p.Work += int64(steps*(len(p.Rows)+len(p.cells))) / 2

	// The Lagrangian errs far less than either objective while neither side is feasible.
	var value float64
	for _, c := range p.cells {
		value += float64(c.price * c.length)
	}
	for i := range p.narrow {
		r := &p.narrow[i]
		value -= p.unpack(r.row, r.cells[:], r.amount)
	}
	for i := range p.wide {
		r := &p.wide[i]
		value -= p.unpack(r.row, r.cells[:], r.amount)
	}
	return value
}

// unpack brings a row up to date, and returns its term of the Lagrangian.
func (p *Program) unpack(row int32, cells []uint16, amount float32) float64 {
	excess := float32(-1)
	for _, c := range cells {
		excess += p.cells[c].price
	}
	p.Rows[row].Amount, p.Rows[row].Excess = amount, excess
	return float64(amount * excess)
}

// positive is max(v, 0) without a branch or the handling of NaN.
func positive(v float32) float32 {
	b := math.Float32bits(v)
	return math.Float32frombits(b &^ uint32(int32(b)>>31))
}

// moveAmounts raises the amounts of the rows that are not covered, and lowers the others.
func (p *Program) moveAmounts() {
	price := p.ahead
	load := p.load[:len(price)]
	clear(load)
	for i := range p.narrow {
		r := &p.narrow[i]
		a, b, c, d := r.cells[0], r.cells[1], r.cells[2], r.cells[3]
		amount := positive(r.amount + r.step*(1-(price[a]+price[b])-(price[c]+price[d])))
		r.amount = amount
		load[a] += amount
		load[b] += amount
		load[c] += amount
		load[d] += amount
	}
	for i := range p.wide {
		r := &p.wide[i]
		c := &r.cells
		covered := (price[c[0]] + price[c[1]]) + (price[c[2]] + price[c[3]]) + ((price[c[4]] + price[c[5]]) + (price[c[6]] + price[c[7]]))
		amount := positive(r.amount + r.step*(1-covered))
		r.amount = amount
		for _, cell := range c {
			load[cell] += amount
		}
	}
}

// movePrices raises the prices of overdrawn cells and lowers the others. It keeps each job's prices falling by pooling
// neighbours that are out of order.
func (p *Program) movePrices() {
	type pool struct {
		sum, weight float32
		end         int32
	}
	var pools [rungs]pool
	cells := p.cells
	load, ahead := p.load[:len(cells)], p.ahead[:len(cells)]
	for _, l := range p.ladders {
		var n uint
		for i := l.first; i < l.end; i++ {
			c := &cells[i]
			sum, weight := c.inertia*c.price+load[i]-c.length, c.inertia
			for ; n > 0; n-- {
				below := &pools[(n-1)%rungs]
				if below.sum*weight > sum*below.weight {
					break
				}
				sum, weight = sum+below.sum, weight+below.weight
			}
			pools[n%rungs] = pool{sum, weight, i + 1}
			n++
		}
		i := l.first
		for _, pl := range pools[:n] {
			price := positive(pl.sum / pl.weight)
			for ; i < pl.end; i++ {
				ahead[i], cells[i].price = 2*price-cells[i].price, price
			}
		}
	}
}
