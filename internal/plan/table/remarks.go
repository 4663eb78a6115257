package table

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

const (
	totalWords = "total totals subtotal sum count average mean ø summe summen zwischensumme gesamt gesamtsumme insgesamt anzahl durchschnitt mittelwert ergebnis gesamtergebnis"
	countWords = "ships ship vessels trains rows records entries schiffe fahrzeuge züge zeilen einträge datensätze"
	// footWords begin a line that says where a list comes from.
	footWords = "printed print page created generated exported updated prepared issued source note notes remark remarks legend signed signature copyright confidential end last as all times " +
		"gedruckt druck druckdatum ausdruck seite stand erstellt erzeugt exportiert aktualisiert quelle hinweis hinweise anmerkung bemerkung legende unterschrift bearbeiter ende alle angaben zeiten"
)

// IsTotal reports whether a label is that of a row of sums, such as "Total", "Summe Ost" or "5 ships".
func IsTotal(label string) bool {
	words := slices.DeleteFunc(Words(label), func(word string) bool {
		return hasDigit(word[:1]) || OneOf(word, "grand number no of in der east west eastbound westbound ost length länge wait waiting wartezeit")
	})
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !OneOf(word, totalWords) && !OneOf(word, countWords) }) &&
		(Mentions(label, totalWords) || !OneOf(Words(label)[0], countWords)) // "Ship 5" is a name
}

var timeOfDay = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d:\d\d`) })

// isRemark tells totals and footers from data. A row that may be data with cells missing is no remark, and so is refused.
func isRemark(row Row, inFooter bool) bool {
	cells := row.Filled()
	label, words := cells[0], Words(cells[0])
	timed := slices.ContainsFunc(cells, timeOfDay().MatchString)
	isFigure := func(cell string) bool { _, ok := Number(cell); return ok || cell == unsaved }
	switch {
	case len(Words(strings.Join(cells, ""))) == 0 && label != unsaved: // a rule of dashes
		return true
	case IsTotal(label) || label == "Σ" || label == "∑" || strings.HasSuffix(label, ":"):
		return true
	case !timed && (beginsWith(label, totalWords) || strings.HasPrefix(Key(label), "gesamt")):
		return true
	case len(cells) <= 3 && (beginsWith(label, footWords) || beginsWith(cells[len(cells)-1], "page seite printed gedruckt")):
		return true
	case row.First() > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !isFigure(cell) }): // sums without a label
		return len(cells) == 1 || inFooter || row.At(1) == ""
	case len(cells) > 1:
		return inFooter && len(cells) == 2 && !timed && !slices.ContainsFunc(cells, isFigure)
	case timed:
		return inFooter && hasDigit(label[:1]) && !strings.ContainsAny(label, ";|")
	case len(strings.FieldsFunc(row.Cells[row.First()], func(r rune) bool { return strings.ContainsRune(";,\t|", r) })) > 3: // a row with another separator
		return false
	}
	return inFooter && len(words) > 1 || len(words) >= 4 || strings.ContainsAny(label, ":*©") || strings.Contains(label, " = ") || row.marks[row.First()].spans > 1
}

func beginsWith(text, words string) bool {
	own := Words(text)
	return len(own) > 0 && OneOf(own[0], words)
}
