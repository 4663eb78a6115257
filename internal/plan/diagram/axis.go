package diagram

import "math"

const (
	axisHeight = 36.0
	day        = 24 * 60 * 60
)

// axis returns the grid lines, which reach down to y, and the times under them.
func (p *plot) axis(y float64) *drawing {
	d := &drawing{}
	step := p.tickStep()
	free, shownDate := 0.0, "" // where the next label may begin
	for _, t := range p.ticks(step) {
		x := p.x(t)
		d.lines = append(d.lines, line{point{x, 0}, point{x, y + 3}, gridPen()})
		text, date := p.tickText(t, step)
		l := label{text: text, at: point{x, y + 12}, align: 0.5, size: labelSize, colour: ink}
		half := max(textWidth(text, labelSize, false), textWidth(date, smallSize, false)) / 2
		if l.at.x = min(max(x, half), p.width-half); l.at.x-half < free || math.Abs(l.at.x-x) > half/2 && p.timeMargin() > 0 {
			continue
		}
		d.labels, free = append(d.labels, l), l.at.x+half+4
		if date != shownDate {
			d.labels = append(d.labels, label{text: date, at: l.at.plus(point{0, 15}), align: 0.5, size: smallSize, colour: mutedInk})
			shownDate = date
		}
	}
	if p.showsNow() {
		d.lines = append(d.lines, line{point{p.x(*p.Now), 0}, point{p.x(*p.Now), y + 3}, nowPen()})
	}
	if p.Clock == nil {
		name := "time"
		if p.in.Unit != "" {
			name += " (" + p.in.Unit + ")"
		}
		d.labels = append(d.labels, label{text: shortened(name, smallSize, false, p.width), at: point{p.width / 2, y + 27}, align: 0.5, size: smallSize, colour: mutedInk})
	}
	return d
}

func (sc *scene) showsNow() bool { return sc.Now != nil && sc.shows(period{*sc.Now, *sc.Now}) }

// tickText returns a tick's time and, with a clock, its date.
func (p *plot) tickText(t, step int64) (text, date string) {
	if p.Clock == nil {
		return number(t), ""
	}
	switch {
	case step < 60:
		return p.timeOfDay(t, "15:04:05"), p.date(t)
	case step < day:
		return p.timeOfDay(t, "15:04"), p.date(t)
	case p.isDated():
		return p.date(t), p.Clock(t).Format("2006")
	}
	return p.date(t), ""
}

// tickStep returns the least round step that leaves room for the labels.
func (p *plot) tickStep() int64 {
	room, unit := 70.0, int64(1)
	if p.Clock == nil {
		room = max(room, 24+textWidth(number(p.first), labelSize, false), 24+textWidth(number(p.last), labelSize, false))
	}
	least := room / p.pixelsPerUnit()
	if p.Clock != nil {
		for _, step := range []int64{1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 2 * 3600, 3 * 3600, 6 * 3600, 12 * 3600} {
			if float64(step) >= least {
				return step
			}
		}
		unit = day
	}
	for ; unit < timeLimit/50; unit *= 10 {
		for _, factor := range []int64{1, 2, 5} {
			if float64(unit*factor) >= least {
				return unit * factor
			}
		}
	}
	return unit
}

// ticks returns the multiples of step on the axis. With a clock they are multiples on its face, also after it changes.
func (p *plot) ticks(step int64) []int64 {
	past := func(t int64) int64 { // how far t is past a multiple
		if p.Clock != nil {
			at := p.Clock(t)
			_, offset := at.Zone()
			t = at.Unix() + int64(offset)
		}
		return (t%step + step) % step
	}
	var ticks []int64
	for t := p.first + (step-past(p.first))%step; t <= p.last; t += step {
		if off := past(t); off >= step/2 && off > 0 {
			t += step - off
		} else {
			t -= off
		}
		if t >= p.first && t <= p.last {
			ticks = append(ticks, t)
		}
	}
	return ticks
}
