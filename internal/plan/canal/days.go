package canal

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"example.com/siding/internal/plan/table"
)

// settleDays gives each start a whole date, and reports whether those are real. If not, the first is that of the zero
// time.Time. given is the day of --date, or zero.
func (ms *moments) settleDays(given time.Time, order DateOrder) (dated bool) {
	first := given
	if first.IsZero() && len(ms.starts) > 0 && (!ms.starts[0].hasDate || ms.starts[0].noYear) {
		first = ms.dayOfTitle(order)
	}
	dated = !first.IsZero() || slices.ContainsFunc(ms.starts, func(m *moment) bool { return m.hasDate })
	ms.settleYears(first)
	ms.noteWrongWeekdays()
	ms.undateMergedNights()
	leading := slices.IndexFunc(ms.starts, func(m *moment) bool { return m.hasDate })
	if leading < 0 {
		leading = len(ms.starts)
	} else if first.IsZero() {
		for _, m := range ms.starts[:leading] {
			ms.refuse(m, errors.New("has no date, but other rows have one; add it"))
		}
		ms.starts, leading = ms.starts[leading:], 0
	}
	ms.settleWeekdays(leading, first)
	// With --date, a date in one row may be an exception and not a heading, unless the list starts with that very date.
	if leading == 0 && len(ms.starts) > 0 && ms.starts[0].midnight().Equal(given) {
		given = time.Time{}
	}
	for run := range runs(ms.starts, func(m *moment) bool { return !m.hasDate }) {
		ms.settleRun(run, first, given)
	}
	ms.keep(&ms.starts, func(*moment) error { return nil })
	if !dated {
		ms.noteUndated()
	}
	return dated
}

// undateMergedNights reads a date that is merged over the rows of a night as if it were written once.
func (ms *moments) undateMergedNights() {
	for run := range runs(ms.starts, func(m *moment) bool { return m.merged && m.hasDate }) {
		if midnightIn(run) < len(run) {
			for _, m := range run[1:] {
				m.hasDate, m.weekday = false, 0
			}
			run[0].heads = true
		}
	}
}

// runs parts a list before each moment that does not follow the one above it.
func runs(list []*moment, follows func(*moment) bool) iter.Seq[[]*moment] {
	return func(yield func([]*moment) bool) {
		for rest := list; len(rest) > 0; {
			n := 1
			for n < len(rest) && follows(rest[n]) {
				n++
			}
			if !yield(rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

func (ms *moments) noteUndated() {
	if slices.ContainsFunc(ms.starts, func(m *moment) bool { return m.wall() >= time.Time{}.Unix()+day }) {
		ms.t.Notef("the times have no dates, and their days were counted from 1; --date names the first")
	} else {
		ms.t.Notef("the times have no dates, and were read as one day; --date names it")
	}
}

// dayOfTitle returns the zero time if the title names no day, or none that is clear.
func (ms *moments) dayOfTitle(order DateOrder) time.Time {
	s, row := ms.titleDay()
	if s.eitherOrder && (order == MonthFirst || !s.exists()) {
		s = s.swapped()
	}
	if row == 0 || !s.exists() || s.eitherOrder && order == UnknownOrder && s.swapped().exists() && s.day != s.month {
		return time.Time{}
	}
	ms.t.Notef("row %d: took the list's day, %s, from it; --date names another", row, s.midnight().Format(time.DateOnly))
	return s.midnight()
}

// settleYears puts each date without a year near the date before it, and the first near the list's day, another row's
// date, or today.
func (ms *moments) settleYears(near time.Time) {
	if !slices.ContainsFunc(ms.starts, func(m *moment) bool { return m.noYear }) {
		return
	}
	if i := slices.IndexFunc(ms.starts, func(m *moment) bool { return m.hasDate && !m.noYear }); near.IsZero() && i >= 0 {
		near = ms.starts[i].midnight()
	}
	guessed := near.IsZero()
	if guessed {
		near = time.Now()
	}
	noted := false
	for _, m := range ms.starts {
		if !m.hasDate {
			continue
		}
		m.moveNear(near.Unix())
		near = m.midnight()
		switch monthDay := 100*m.month + m.day; {
		case !guessed:
		// Then the year decides whether the next day is a leap day, or whether the clocks change.
		case monthDay == 228 || monthDay == 229 || 307 <= monthDay && monthDay <= 407 || 1024 <= monthDay && monthDay <= 1107:
			ms.refuse(m, errors.New("has no year, which matters so near a change of clocks or a leap day; add it, or --date"))
		case !noted:
			ms.t.Notef("the dates have no year, and were read in %d, which is nearest to today; --date names another", m.year)
			noted = true
		}
	}
}

// settleRun dates rows of which at most the first has a date. They are on its day, or on the list's first day, unless
// they run across midnight.
func (ms *moments) settleRun(run []*moment, first, given time.Time) {
	head, base := run[0], first
	if head.hasDate {
		base = head.midnight()
	}
	midnight := midnightIn(run)
	if midnight < len(run) {
		ms.t.Notef("row %d and those after it were read as on the next day, since the times run across midnight", run[midnight].row)
	} else {
		ms.checkOneDay(run, !head.hasDate && !given.IsZero())
	}
	exception := head.hasDate && !head.heads && !given.IsZero() && !base.Equal(given)
	for i, m := range run {
		if m.hasDate {
			continue
		}
		m.setDate(base)
		if i >= midnight {
			m.setDate(base.AddDate(0, 0, 1))
		}
		if exception && !m.midnight().Equal(given) {
			ms.refuse(m, fmt.Errorf("has no date, and could be on that of row %d or on that of --date; add it", head.row))
		}
	}
}

// midnightIn returns the index of the first row after midnight, or len(run). That is where an ordered list of less than
// 24 hours falls back by more than 12, if the step across midnight is an ordinary one.
func midnightIn(run []*moment) int {
	at, longest := len(run), 3*3600
	for i := 1; i < len(run); i++ {
		switch step := run[i].second - run[i-1].second; {
		case step >= 0:
			longest = max(longest, step)
		case at < len(run):
			return len(run)
		default:
			at = i
		}
	}
	if at == len(run) {
		return at
	}
	step, rest := run[at].second+day-run[at-1].second, run[0].second-run[len(run)-1].second
	if step < 0 || step >= day/2 || rest <= 0 || step > max(longest, rest) || step > 3*3600 && isByDirection(run, at) {
		return len(run)
	}
	return at
}

// isByDirection reports whether a list has one direction up to a row, and the other from there on.
func isByDirection(run []*moment, at int) bool {
	for i := 1; i < len(run); i++ {
		if (run[i].direction != run[i-1].direction) != (i == at) {
			return false
		}
	}
	return len(run) > 2
}

// checkOneDay refuses times that may span midnight, though their order does not show it. told says that --date was given
// for them, which holds unless they all lie in one night.
func (ms *moments) checkOneDay(run []*moment, told bool) {
	sorted := slices.SortedStableFunc(slices.Values(run), func(a, b *moment) int { return a.second - b.second })
	first, last, pause := sorted[0], sorted[len(sorted)-1], 0
	var fall *moment
	for i := range sorted[1:] {
		pause = max(pause, sorted[i+1].second-sorted[i].second)
		if fall == nil && run[i].second-run[i+1].second > day/2 {
			fall = run[i+1]
		}
	}
	span, ordered := last.second-first.second, slices.Equal(sorted, run)
	switch {
	case span <= day/2, ordered && (day-span >= pause || told || run[0].hasDate || last.second >= day):
	case (told || last.second >= day) && pause <= day/2:
		if fall != nil {
			ms.t.Notef("row %d: the time falls back to %s, and was read on the same day; add dates if the next is meant", fall.row, fall.clockText())
		}
	case run[0].hasDate && fall == nil:
	default:
		cure := "add the dates, or --date if all are on one day"
		if told || run[0].hasDate {
			cure = "add the dates, or write times after midnight as 24:05"
		}
		ms.t.ProblemIn(first.row, ms.cellOf(first), "the %ss have no dates and may span midnight: %s could be before %s in row %d or on the day after; %s",
			first.field, table.Quote(first.clockText()), table.Quote(last.clockText()), last.row, cure)
	}
}

func (m *moment) clockText() string { return fmt.Sprintf("%02d:%02d", m.second/3600, m.second/60%60) }
