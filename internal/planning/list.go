package planning

import (
	"errors"

	"example.com/siding/internal/plan/canal"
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

// listReader reads the canal and the settings. It returns nil if the request has no canal.
func (r *Request) listReader() (func(*File) (*canal.Plan, error), error) {
	if r.Canal == nil {
		if len(r.Settings) > 0 {
			return nil, &InputError{Setting: r.Settings[0].Name, Err: errors.New("this applies to a table of ships, and needs --canal kiel or --canal FILE")}
		}
		return nil, nil
	}
	c, err := r.readCanal()
	if err != nil {
		return nil, err
	}
	var dates canal.Dates
	for _, s := range r.Settings {
		if err := s.apply(c, &dates); err != nil && s.Name == closeSetting {
			return nil, &InputError{Setting: s.Name, Value: s.Value, Err: err}
		} else if err != nil {
			return nil, &InputError{Setting: s.Name, Err: err}
		}
	}
	return func(f *File) (*canal.Plan, error) {
		src := f.source(r.Sheet)
		src.OrAnother = false
		list, notes, err := c.ReadShips(src, dates)
		r.note(f.Name, notes...)
		return list, err
	}, nil
}

func (r *Request) readCanal() (*canal.Canal, error) {
	if r.Canal.builtIn {
		return canal.Kiel(), nil
	}
	c, notes, err := canal.Read(r.Canal.source(r.Sheet))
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
