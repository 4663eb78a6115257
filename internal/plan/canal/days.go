package canal

import (
	"errors"
	"fmt"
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
	for rest := ms.starts; len(rest) > 0; {
		n := 1
		for n < len(rest) && !rest[n].hasDate {
			n++
		}
		ms.settleRun(rest[:n], first, given)
		rest = rest[n:]
	}
	ms.keep(&ms.starts, func(*moment) error { return nil })
	if !dated {
		ms.noteUndated()
	}
	return dated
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

func (ms *moments) noteWrongWeekdays() {
	var rows []int
	for _, m := range ms.starts {
		if m.hasDate && m.weekday > 0 && m.weekday != weekdayOf(m.midnight()) {
			rows = append(rows, m.row)
		}
	}
	ms.t.NoteRows(rows, "the weekday is not that of the date; the date was used")
}

// settleWeekdays dates the starts that have only a weekday or the number of a day. The leading ones come before any
// date, and count from the first day.
func (ms *moments) settleWeekdays(leading int, first time.Time) {
	var named []*moment
	for _, m := range ms.starts[:leading] {
		if m.weekday > 0 && m.nthDay == 0 {
			named = append(named, m)
		}
	}
	if len(named) > 0 {
		ms.settleWeek(named, first)
	}
	last := first
	for _, m := range ms.starts {
		switch {
		case m.hasDate:
			last = m.midnight()
		case m.nthDay > 0:
			m.setDate(first.AddDate(0, 0, m.nthDay-1))
			m.heads = true
		case m.weekday > 0:
			last = last.AddDate(0, 0, daysUntil(weekdayOf(last), m.weekday))
			m.setDate(last)
			m.heads = true
		}
	}
}

// settleWeek follows weekdays that are in order, for any number of weeks. Others must lie within one week, which
// starts after their longest gap.
func (ms *moments) settleWeek(named []*moment, first time.Time) {
	days := make([]int, len(named))
	start, ordered := named[0].weekday, true
	for i, m := range named[1:] {
		step := daysUntil(named[i].weekday, m.weekday)
		days[i+1] = days[i] + step
		ordered = ordered && step <= 4
	}
	if days[len(days)-1] >= 7 {
		ordered = ordered && inOrderWithinDays(named)
	}
	if !ordered {
		if start = startOfWeek(named, first); start == 0 {
			ms.refuse(named[0], errors.New("has only a weekday, and the rows do not show on which day the week starts; add dates, or --date for the first day"))
		}
		for i, m := range named {
			days[i] = daysUntil(start, m.weekday)
		}
	}
	base := first
	if !first.IsZero() {
		if before := daysUntil(start, weekdayOf(first)); before <= slices.Max(days) {
			base = first.AddDate(0, 0, -before)
		} else {
			ms.refuse(named[0], fmt.Errorf("does not fit the list's day, %s; correct the weekdays or --date", first.Format("Monday, 2006-01-02")))
		}
	}
	for i, m := range named {
		m.setDate(base.AddDate(0, 0, days[i]))
		m.heads = true
	}
}

func inOrderWithinDays(named []*moment) bool {
	for i, m := range named[1:] {
		if m.weekday == named[i].weekday && m.second < named[i].second {
			return false
		}
	}
	return true
}

// startOfWeek returns the weekday after a gap of three days or more, or else that of the first day, or 0.
func startOfWeek(named []*moment, first time.Time) int {
	var used [7]bool
	for _, m := range named {
		used[m.weekday%7] = true
	}
	for weekday := 1; weekday <= 7; weekday++ {
		if used[weekday%7] && !used[(weekday+6)%7] && !used[(weekday+5)%7] && !used[(weekday+4)%7] {
			return weekday
		}
	}
	if first.IsZero() {
		return 0
	}
	return weekdayOf(first)
}

func daysUntil(from, to int) int { return (to - from + 7) % 7 }

func nearestWeekday(t time.Time, weekday int) time.Time {
	return t.AddDate(0, 0, (daysUntil(weekdayOf(t), weekday)+3)%7-3)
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
	if step < 0 || step >= day/2 || rest <= 0 || step > max(longest, rest) {
		return len(run)
	}
	return at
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
