package table

import (
	"slices"
	"strings"
)

// Field is a column that a reader looks for.
type Field struct {
	Name     string // as messages call it; also a heading
	Headings string // further headings, separated by spaces and written without any
	Vague    string // headings that count only if no column has a better one
	Topics   string // words by which a title may speak of it, as in "Dimensions in feet"
	Required bool
}

// Vocabulary finds the field that a heading names.
type Vocabulary map[string]meaning

type meaning struct {
	field string
	fit   fit
}

// fit is how well a heading names its field. Of several columns for one field, the best fit is read.
type fit int

const (
	exact fit = iota
	vague
	loose // with words left out, or in two languages
)

// fillers are the words of a heading that do not change its field, as in "Max. Länge ü.a.".
const fillers = "max maximum maximal maximale maximaler overall over all über alles ü o a üa oa ges gesamt of the des der ship ships s vessel schiff schiffs schiffes " +
	"planned plan scheduled sched expected estimated est geplant geplante soll voraussichtlich voraussichtliche vorauss vsl erwartete aktuell aktuelle aktueller " +
	"permitted zulässige zul no nr"

// NewVocabulary indexes the headings of the fields.
func NewVocabulary(fields []Field) Vocabulary {
	v := Vocabulary{}
	for _, f := range fields {
		for _, heading := range strings.Fields(f.Vague) {
			v[Key(heading)] = meaning{f.Name, vague}
		}
		for _, heading := range append(strings.Fields(f.Headings), f.Name) {
			v[Key(heading)] = meaning{f.Name, exact}
		}
	}
	return v
}

// Find returns the field that a heading names, or "", and the unit that it adds.
func (v Vocabulary) Find(heading string) (field, unit string) {
	m, unit := v.find(heading)
	return m.field, unit
}

func (v Vocabulary) names(heading string) bool {
	m, _ := v.find(heading)
	return m.field != ""
}

// find reads "Length (m)", "Länge [m]", "Length in m", "length_m" and "Speed km/h" alike.
func (v Vocabulary) find(heading string) (m meaning, unit string) {
	if heading == "" || len(heading) > 200 || hasDigit(heading[:1]) {
		return meaning{}, ""
	}
	heading = Tidy(heading)
	if m, ok := v[Key(heading)]; ok {
		return m, ""
	}
	name, unit := SplitUnit(heading)
	if m, ok := v[Key(name)]; ok {
		return m, v.bareUnit(unit, m.field)
	}
	if m.field = v.looseField(name); m.field != "" {
		return meaning{m.field, loose}, v.bareUnit(unit, m.field)
	}
	return meaning{}, ""
}

// SplitUnit parts a heading into its name and what follows in brackets, or as a unit without them.
func SplitUnit(heading string) (name, unit string) {
	if i := strings.IndexAny(heading, "(["); i > 0 {
		return strings.TrimSpace(heading[:i]), strings.TrimPrefix(strings.Trim(heading[i:], "()[]*: "), "in ")
	}
	for i, r := range heading {
		if strings.ContainsRune(" _,/-", r) {
			if unit = strings.TrimPrefix(strings.TrimPrefix(strings.Trim(heading[i+1:], " *:"), "in "), "in_"); IsUnit(unit) {
				return heading[:i], unit
			}
		}
	}
	return heading, ""
}

// bareUnit drops what only repeats the field from the brackets of "Length (LOA, m)".
func (v Vocabulary) bareUnit(brackets, field string) string {
	parts := strings.FieldsFunc(brackets, func(r rune) bool { return strings.ContainsRune("()[],;", r) })
	parts = slices.DeleteFunc(parts, func(part string) bool {
		return !IsUnit(part) && part != "EST" && (withoutFillers(part) == "" || v[Key(part)].field == field) // a zone, not "est."
	})
	return strings.TrimPrefix(Tidy(strings.Join(parts, " ")), "in ")
}

// looseField reads "Max. Tiefgang", "Länge / Length" and "Length LOA".
func (v Vocabulary) looseField(name string) string {
	if len(name) > 60 || !strings.ContainsAny(name, " ./_-") {
		return ""
	}
	rest := withoutFillers(name)
	if m, ok := v[Key(rest)]; ok && (m.fit == exact || len(rest) == 1) {
		return m.field
	}
	for _, parts := range [][]string{strings.Split(name, "/"), strings.Fields(rest)} {
		if len(parts) == 2 && v[Key(parts[0])].field == v[Key(parts[1])].field && v[Key(parts[0])].field != "" {
			return v[Key(parts[0])].field
		}
	}
	return ""
}

func withoutFillers(name string) string {
	return strings.Join(slices.DeleteFunc(Words(name), func(word string) bool { return OneOf(word, fillers) }), " ")
}

// fieldsIn returns the fields that some of the cells name.
func (v Vocabulary) fieldsIn(cells []string) map[string]bool {
	found := map[string]bool{}
	for _, cell := range cells {
		if field, _ := v.Find(cell); field != "" {
			found[field] = true
		}
	}
	return found
}

// bestHeader returns the row near the top that names the most fields, and their number.
func (v Vocabulary) bestHeader(rows []Row) (at, score int) {
	for i, row := range rows[:min(len(rows), maxTitle)] {
		if len(row.Cells) <= max(score, 1) {
			continue
		}
		if found := len(v.fieldsIn(row.Cells)); found > score {
			at, score = i, found
		}
	}
	return at, score
}
