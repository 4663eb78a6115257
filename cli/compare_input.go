package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/siding/internal/compare"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

// instanceFile is an instance of a comparison.
type instanceFile struct {
	path     string
	name     string // in the report
	stem     string // its path inside the folder that was named, or else its base name, without the extension
	inFolder bool
	problem  *planning.Problem // set by loadCases
}

// findInstances lists the arguments, with each folder replaced by the instances in it and below it, each file once.
func findInstances(c *cli.Context, given []givenSchedule) ([]*instanceFile, error) {
	if c.NArg() == 0 {
		return nil, badInputf("INSTANCE is missing; usage: %s INSTANCE...", c.Command.HelpName)
	}
	others := slices.Concat(c.StringSlice("output"), []string{c.String("resume"), c.String("canal")})
	for _, g := range given {
		others = append(others, g.path)
	}
	var files []*instanceFile
	seen, named := map[string]bool{}, map[string]bool{}
	names := append(c.StringSlice("name"), make([]string, c.NArg())...)
	if len(names) > 2*c.NArg() {
		return nil, badInputf("there are more of --name than of INSTANCE")
	}
	for i, arg := range c.Args().Slice() {
		found := []*instanceFile{{path: arg, name: cmp.Or(names[i], arg), stem: planning.Stem(filepath.Base(arg))}}
		if isFolder(arg) {
			var err error
			if names[i] != "" {
				return nil, badInputf("--name %q: %s is a folder, whose instances go by their paths", names[i], arg)
			} else if found, err = instancesIn(arg, c.IsSet("canal"), others); err != nil {
				return nil, badInput(err)
			}
		}
		for _, f := range found {
			if path := absolute(f.path); !seen[path] {
				if named[f.name] {
					return nil, badInputf("--name %q is given to two instances", f.name)
				}
				seen[path], named[f.name], files = true, true, append(files, f)
			}
		}
	}
	return files, nil
}

// instancesIn passes over what is hidden, and over the other paths of the command line.
func instancesIn(folder string, tablesToo bool, others []string) (files []*instanceFile, _ error) {
	err := fs.WalkDir(os.DirFS(folder), ".", func(inside string, entry fs.DirEntry, err error) error {
		path := filepath.Join(folder, inside)
		if err != nil {
			return fileError(path, err)
		}
		isOther := slices.ContainsFunc(others, func(other string) bool { return absolute(other) == absolute(path) })
		unwanted := inside != "." && (isOther || strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), "~$"))
		switch {
		case unwanted && entry.IsDir():
			return fs.SkipDir
		case !unwanted && !entry.IsDir() && (planning.Extension(path) == "json" || planning.IsGzippedJSON(path) || tablesToo && planning.IsTable(path)):
			files = append(files, &instanceFile{path: path, name: path, stem: planning.Stem(inside), inFolder: true})
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s: the folder has no instances: .json files, or tables of ships together with --canal", folder)
	}
	return files, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.IsDir()
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil && path != "" {
		return full
	}
	return path
}

// loadCases reads the instances, and reports all bad ones at once. A folder may also hold schedules and results.
func loadCases(c *cli.Context, files []*instanceFile) ([]compare.Case, error) {
	var cases []compare.Case
	var errs []error
	for _, f := range files {
		p, err := loadProblem(c, f.path)
		switch {
		case err == nil:
			f.problem = p
			cases = append(cases, compare.Case{Name: f.name, Instance: p.Instance, Diagram: p.Diagram()})
		case f.inFolder && holdsSchedule(f.path):
			notef("%s: note: left out, since it is a schedule", f.path)
		case len(errs) == 0 || errs[0].Error() != err.Error(): // a bad --canal is the same for all
			errs = append(errs, err)
		}
	}
	if len(cases) == 0 && len(errs) == 0 {
		return nil, badInputf("there is no instance to compare on")
	}
	return cases, errors.Join(errs...)
}

func holdsSchedule(path string) bool {
	f, err := loadFile(path)
	return err == nil && planning.HoldsSchedule(f)
}

// commonObjective returns the one objective of a comparison, whose instances have been read.
func commonObjective(c *cli.Context, files []*instanceFile) (model.Objective, error) {
	var first *planning.Problem
	for _, f := range files {
		if first = cmp.Or(first, f.problem); f.problem != nil && objectiveFor(c, f.problem) != objectiveFor(c, first) {
			return "", badInputf("the default objective is %s for %s, but %s for %s; choose one with --objective",
				objectiveFor(c, first), first.Name, objectiveFor(c, f.problem), f.problem.Name)
		}
	}
	return objectiveFor(c, first), nil
}

// givenSchedule is a --schedule.
type givenSchedule struct{ name, path string }

func givenSchedules(c *cli.Context) (given []givenSchedule, _ error) {
	for _, value := range c.StringSlice("schedule") {
		name, path, err := namedValue("schedule", "FILE", value)
		if err != nil {
			return nil, err
		}
		if _, err := os.Stat(path); err != nil && path != "-" {
			return nil, badInput(fileError(path, err))
		}
		given = append(given, givenSchedule{name, path})
	}
	return given, nil
}

func namedValue(flag, what, text string) (name, value string, _ error) {
	name, value, _ = strings.Cut(text, "=")
	if strings.TrimSpace(name) == "" || strings.TrimSpace(value) == "" {
		return "", "", badInputf("--%s %q: give NAME=%s, where NAME is what the report calls it", flag, text, what)
	}
	return name, value, nil
}

// pathFor returns the file that holds the schedule of an instance.
func (g givenSchedule) pathFor(f *instanceFile) (string, error) {
	if !isFolder(g.path) {
		return g.path, nil
	}
	stem := filepath.Join(g.path, f.stem)
	for _, ext := range []string{".solution.json", ".solution.json.gz", ".json", ".json.gz", ".csv", ".tsv", ".xlsx"} {
		if _, err := os.Stat(stem + ext); err == nil && absolute(stem+ext) != absolute(f.path) {
			return stem + ext, nil
		}
	}
	return "", fmt.Errorf("there is no schedule %s.json, and no timetable of that name", stem)
}

func (g givenSchedule) competitor(files []*instanceFile) compare.Competitor {
	return compare.Given(g.name, func(c *compare.Case) (*model.Schedule, error) {
		f := files[slices.IndexFunc(files, func(f *instanceFile) bool { return f.name == c.Name })]
		path, err := g.pathFor(f)
		if err != nil {
			return nil, err
		}
		given, err := loadSchedule(f.problem, path)
		if err != nil {
			return nil, err
		}
		return given.Schedule, f.problem.Vouch(given)
	})
}

func usualCompetitors() []string { return []string{"fcfs", "beam"} }

// competitors returns the methods, then the schedules, then the programs, then those to ask.
func competitors(c *cli.Context, given []givenSchedule, files []*instanceFile) (all []compare.Competitor, _ error) {
	methods, programs := c.StringSlice("method"), c.StringSlice("run")
	asked, err := askedCompetitors(c.Context, c.StringSlice("ask"))
	if err != nil {
		return nil, err
	}
	if len(methods)+len(given)+len(programs)+len(asked) == 0 {
		methods = usualCompetitors()
	}
	for _, name := range methods {
		method, err := methodNamed("method", name)
		if err != nil {
			return nil, err
		}
		all = append(all, compare.Method(method))
	}
	for _, g := range given {
		all = append(all, g.competitor(files))
	}
	for _, value := range programs {
		name, command, err := namedValue("run", "COMMAND", value)
		if err != nil {
			return nil, err
		}
		all = append(all, compare.Program(name, command))
	}
	all = append(all, asked...)
	for i, competitor := range all {
		if slices.ContainsFunc(all[:i], func(other compare.Competitor) bool { return other.Name() == competitor.Name() }) {
			return nil, badInputf("the name %q is given twice; each method, schedule and program needs its own", competitor.Name())
		}
	}
	return all, nil
}

// inputsOfComparison returns the files that no output may replace.
func inputsOfComparison(c *cli.Context, given []givenSchedule, files []*instanceFile) []string {
	inputs := []string{c.String("canal")}
	for _, f := range files {
		inputs = append(inputs, f.path)
		for _, g := range given {
			if path, err := g.pathFor(f); err == nil {
				inputs = append(inputs, path)
			}
		}
	}
	return inputs
}
