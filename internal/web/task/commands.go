package task

import (
	"slices"
	"strings"
	"unicode"

	"example.com/siding/internal/planning"
)

// names are those of a problem's downloads. No two are the same.
type names struct{ stem, file, canal, plan, keep, timetable, certificate string }

func (p Problem) names() names {
	file := p.File.safeName()
	stem := strings.TrimSuffix(planning.Stem(file), editedMark)
	n := names{stem: stem, file: file, canal: planning.KielName, plan: stem + "-plan.json", keep: stem + "-past.json",
		timetable: stem + "-timetable.xlsx", certificate: stem + ".cert"}
	if p.Keep != nil {
		n.keep = stem + "-past." + planning.Extension(p.Keep.safeName())
	}
	if p.Canal != nil {
		if n.canal = p.Canal.safeName(); strings.HasPrefix(strings.ToLower(n.canal), strings.ToLower(stem)) || strings.EqualFold(n.canal, planning.KielName) {
			n.canal = "canal of " + n.canal
		}
	}
	return n
}

// commands give and check the same result, in a folder with the downloads.
type commands struct {
	Solve  string `json:"solve"`
	Check  string `json:"check"`
	Verify string `json:"verify"`
}

// commands starts from the plan, if there is one. Otherwise a run that was stopped could not be repeated, and one that
// finished might give another plan of the same value.
func (p Problem) commands(hasPlan bool) *commands {
	n := p.names()
	var rules, solving []string
	if hasPlan {
		solving = []string{"--start", n.plan}
	}
	if p.isList() {
		rules = []string{"--canal", n.canal}
	}
	if p.Keep != nil {
		rules = append(rules, "--keep", n.keep)
	}
	for _, s := range p.Settings {
		switch s.Name {
		case setObjective, setTimeLimit:
			solving = append(solving, "--"+s.Name, s.Value)
		case setSoftCaps:
			rules = append(rules, "--"+s.Name)
		default:
			rules = append(rules, "--"+s.Name, s.Value)
		}
	}
	return &commands{
		Solve:  commandLine([]string{"solve", n.file}, rules, solving),
		Check:  commandLine([]string{"check", n.file, n.timetable}, rules),
		Verify: commandLine([]string{"verify", n.file, n.certificate}, rules),
	}
}

func commandLine(parts ...[]string) string {
	line := "siding"
	for _, word := range slices.Concat(parts...) {
		line += " " + quoted(word)
	}
	return line
}

// quoted keeps a word one word, and text, in a POSIX shell. Where double quotes do that, they do so on Windows too.
func quoted(word string) string {
	hasOnly := func(marks string) bool {
		return !strings.ContainsFunc(word, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(marks, r)
		})
	}
	switch {
	case word != "" && hasOnly("-_./:+"):
		return word
	case hasOnly("-_./:+ ,()'"):
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
