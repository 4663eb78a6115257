package planning

import (
	"errors"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/table"
)

const (
	dateSetting  = "date"
	orderSetting = "date-order"
	closeSetting = "close"
)

// canalSettings override those of the canal's file.
func canalSettings() []string {
	return []string{"timezone", "speed", "following-distance", "max-stop", "max-wait", "room", "room-gap", "headway", closeSetting}
}

// listRules reads the canal and the settings. The canal is nil if the request has none.
func (r *Request) listRules() (c *canal.Canal, dates canal.Dates, err error) {
	if r.Canal == nil {
		if len(r.Settings) > 0 {
			err = &InputError{Setting: r.Settings[0].Name, Err: errors.New("this applies to a table of ships, and needs --canal kiel or --canal FILE")}
		}
		return nil, dates, err
	}
	if c, err = r.readCanal(); err != nil {
		return nil, dates, err
	}
	for _, s := range r.Settings {
		if err := s.apply(c, &dates); err != nil && s.Name == closeSetting {
			return nil, dates, &InputError{Setting: s.Name, Value: s.Value, Err: err}
		} else if err != nil {
			return nil, dates, &InputError{Setting: s.Name, Err: err}
		}
	}
	return c, dates, nil
}

var errNoCanal = errors.New("a table of ships needs --canal kiel or --canal FILE")

// listSource insists on the request's sheet.
func (r *Request) listSource() table.Source {
	src := r.Instance.source(r.Sheet)
	src.OrAnother = false
	return src
}

// EditList opens the request's list for changes, also if it has bad rows. Its errors are of the type *InputError.
func (r *Request) EditList() (*canal.Editor, error) {
	c, dates, err := r.listRules()
	if err != nil {
		return nil, err
	} else if c == nil {
		return nil, r.Instance.blame(errNoCanal)
	}
	editor, err := c.Edit(r.listSource(), dates)
	return editor, r.Instance.blame(err)
}

func (r *Request) readCanal() (*canal.Canal, error) {
	if r.Canal.builtIn {
		return canal.Kiel(), nil
	}
	var room string
	for _, s := range r.Settings {
		if s.Name == canal.SettingRoom {
			room = s.Value
		}
	}
	c, notes, err := canal.ReadFor(r.Canal.source(r.Sheet), room)
	r.note(r.Canal.Name, notes...)
	return c, r.Canal.blame(err)
}

func (s Setting) apply(c *canal.Canal, dates *canal.Dates) (err error) {
	switch s.Name {
	case dateSetting:
		dates.Day, err = canal.ParseDay(s.Value)
	case orderSetting:
		var known bool
		if dates.Order, known = map[string]canal.DateOrder{"dmy": canal.DayFirst, "mdy": canal.MonthFirst}[s.Value]; !known {
			err = errors.New("choose from dmy, mdy")
		}
	default:
		err = c.Set(s.Name, s.Value)
	}
	return err
}
