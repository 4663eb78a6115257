package diagram

import (
	"fmt"
	"slices"
)

// abbreviated cleans names and fits each into a width, so that different names stay different. A long name loses its
// middle. Names that would then look alike show the place where they differ, or failing that their number in the list.
func abbreviated(names []string, most float64) []string {
	short := make([]string, len(names))
	for i, name := range names {
		short[i] = elided(clean(name), most)
	}
	for _, group := range alike(names, short) {
		shared := []rune(clean(names[group[0]]))
		for _, i := range group {
			shared = commonStart(shared, []rune(clean(names[i])))
		}
		for _, i := range group {
			short[i] = fromDifference([]rune(clean(names[i])), len(shared), most)
		}
	}
	for _, group := range alike(names, short) {
		for _, i := range group {
			mark := fmt.Sprint(" #", i+1)
			short[i] = elided(clean(names[i]), most-textWidth(mark, labelSize, false)) + mark
		}
	}
	return short
}

// alike returns the groups of indices that have one abbreviation for several names.
func alike(names, short []string) (groups [][]int) {
	byText := map[string][]int{}
	for i, text := range short {
		byText[text] = append(byText[text], i)
	}
	for i, text := range short {
		if group := byText[text]; group[0] == i && slices.ContainsFunc(group, func(k int) bool { return names[k] != names[i] }) {
			groups = append(groups, group)
		}
	}
	return groups
}

func commonStart(a, b []rune) []rune {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:n]
}

// fromDifference keeps a name's first letters, and then as much as fits from just before the one at an index.
func fromDifference(name []rune, at int, most float64) string {
	const head, leadIn = 3, 2
	if at <= head+leadIn {
		return shortened(string(name), labelSize, false, most)
	}
	return shortened(string(name[:head])+"…"+string(name[at-leadIn:]), labelSize, false, most)
}

// elided puts an ellipsis for the middle of a text that is too wide: names differ most often at their ends.
func elided(text string, most float64) string {
	if textWidth(text, labelSize, false) <= most {
		return text
	}
	face, letters := typefaceOf(false), []rune(text)
	room := most/labelSize - face.runeWidth('…')
	head, tail, used := 0, len(letters), 0.0
	for ; used+face.runeWidth(letters[tail-1]) <= room/2; tail-- {
		used += face.runeWidth(letters[tail-1])
	}
	for ; used+face.runeWidth(letters[head]) <= room; head++ {
		used += face.runeWidth(letters[head])
	}
	return string(letters[:head]) + "…" + string(letters[tail:])
}

// jobLabels returns the name of each journey, with its traffic group, for a label of a width.
func (sc *scene) jobLabels(most float64) []string {
	ids, groups, room := make([]string, len(sc.journeys)), make([]string, len(sc.journeys)), most
	for i, j := range sc.journeys {
		if ids[i] = j.ID; j.Group != nil {
			groups[i] = fmt.Sprintf(" (%d)", *j.Group)
			room = min(room, max(most/2, most-textWidth(groups[i], labelSize, false)))
		}
	}
	labels := abbreviated(ids, room)
	for i := range labels {
		labels[i] += groups[i]
	}
	return labels
}
