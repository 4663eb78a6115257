package canal

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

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
