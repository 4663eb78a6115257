package web_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"mime"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/siding"
	"example.com/siding/examples"
	"example.com/siding/internal/planning"
	"example.com/siding/internal/web"
	"example.com/siding/internal/web/task"
	"example.com/siding/model"
)

func TestTheDescriptionNamesEveryHandlerAndSetting(t *testing.T) {
	c := serve(t, func(o *web.Options) { o.Given = new(ships()) })
	description := call[struct {
		Paths      map[string]object
		Components struct {
			Schemas struct {
				Setting struct {
					Properties struct{ Name struct{ Enum []string } }
				}
			}
		}
	}](c, "GET /api/openapi.json", nil)
	var described []string
	for path, methods := range description.Paths {
		delete(methods, "parameters")
		for method := range maps.Keys(methods) {
			described = append(described, strings.ToUpper(method)+" "+path)
		}
	}
	if slices.Sort(described); !slices.Equal(described, c.Patterns()) {
		t.Errorf("%q are described, but %q are served", described, c.Patterns())
	}
	wantText(t, strings.Join(description.Components.Schemas.Setting.Properties.Name.Enum, " "), planning.ListSettings()...)
	for _, example := range call[struct{ Examples []step }](c, "GET /api/start", nil).Examples {
		if got := c.solve(example.Problem).Result; got.Status != siding.Optimal {
			t.Errorf("the example %s gives %+v", example.Problem.File.Name, got)
		}
	}
}

type reading struct {
	Places   []string
	Commands struct{ Solve, Check, Verify string }
	View     struct {
		Jobs []struct {
			ID         string
			Departures []float64
			Stops      []struct {
				Leg      int
				WaitsFor []string
			}
		}
	}
}

func (c *client) download(s step, kind string) (name string, data []byte) {
	c.Helper()
	response := c.send("POST /api/file", s.with("kind", kind))
	data = bodyOf(c, response)
	_, parameters, err := mime.ParseMediaType(response.Header.Get("Content-Disposition"))
	if err != nil || len(data) == 0 {
		c.Fatalf("%s: %s: %s", kind, response.Status, data)
	}
	return parameters["filename"], data
}

func unpack(t testing.TB, data []byte, folder string) {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	must(t, os.CopyFS(folder, archive))
}

// checkInATerminal runs the commands that the page shows, on nothing but its downloads.
func (c *client) checkInATerminal(s step) {
	c.Helper()
	folder, commands := c.TempDir(), call[reading](c, "POST /api/read", s).Commands
	_, archive := c.download(s, "all.zip")
	unpack(c, archive, folder)
	name, timetable := c.download(s, "timetable.xlsx")
	must(c, os.WriteFile(filepath.Join(folder, name), timetable, 0o600))
	certificate := c.begin(s.with("certify", true)).last().Certificate
	must(c, os.WriteFile(filepath.Join(folder, certificate.Name), certificate.Data, 0o600))

	type verdict struct {
		Status siding.Status
		Value  int64
		Jobs   []model.JobStarts
	}
	printed := func(line string) (v verdict) {
		must(c, json.Unmarshal([]byte(shell(c, folder, line+" --json")), &v))
		return v
	}
	plan, err := model.ReadSchedule(strings.NewReader(s.Result.Plan.Text))
	must(c, err)
	if got, want := printed(commands.Solve), (verdict{siding.Optimal, *s.Result.Value, plan.Jobs}); !reflect.DeepEqual(got, want) {
		c.Errorf("%s\ngives %v\nbut the page has %v", commands.Solve, got, want)
	}
	afresh := strings.Replace(commands.Solve, "--start", "-o", 1) // the start must not be what makes them agree
	for _, line := range []string{commands.Verify, afresh} {
		if got := printed(line); got.Status != siding.Optimal || got.Value != *s.Result.Value {
			c.Errorf("%s\ngives %s %d, but the page has %d", line, got.Status, got.Value, *s.Result.Value)
		}
	}
	wantText(c, shell(c, folder, commands.Check+" --json"), `"valid":true`)
}

func (c *client) departure(s step, job string, leg int) int64 {
	c.Helper()
	for _, drawn := range call[reading](c, "POST /api/read", s).View.Jobs {
		if drawn.ID == job {
			return s.Result.Origin + int64(drawn.Departures[2*leg])
		}
	}
	c.Fatalf("%s is not drawn", job)
	return 0
}

func (c *client) firstStop(s step) object {
	c.Helper()
	for _, job := range call[reading](c, "POST /api/read", s).View.Jobs {
		for _, stop := range job.Stops {
			if len(stop.WaitsFor) > 0 {
				return object{"kind": "first", "job": job.ID, "leg": stop.Leg}
			}
		}
	}
	c.Fatal("nobody waits")
	return nil
}

func TestAMorningOnTheCanal(t *testing.T) {
	const odd = `=1+1, "$(touch x)" <b>'s`
	c, p := serve(t, nil), ships()
	p.File.Name, p.File.Text = "../-Monday's $HOME.csv", strings.Join(strings.Split(p.File.Text, "\n")[:9], "\n")
	s := c.solve(call[step](c, "POST /api/open", object{"files": []task.File{p.File}}).Problem)
	if swapped := c.whatIf(s, c.firstStop(s)); *swapped.Result.Value < *s.Result.Value || swapped.Result.Plan.Text == s.Result.Plan.Text {
		t.Errorf("the other order gives %d, against the optimum %d", *swapped.Result.Value, *s.Result.Value)
	}

	ready := s.Result.Origin
	if s = c.whatIf(s, object{"kind": "delay", "job": "Amber Tern", "by": 1800}); c.departure(s, "Amber Tern", 0) < ready+1800 {
		t.Error("the delayed ship leaves too early")
	}
	s = c.whatIf(s, object{"kind": "add", "cells": []string{odd, "west", "2026-05-11 09:00", "", "", "", "3", "", ""}})
	s = c.whatIf(s, object{"kind": "priority", "job": "Dune Runner", "priority": 4})
	s = c.whatIf(s, object{"kind": "hold", "job": odd, "place": "Holtenau", "time": "09:20"})
	s = c.whatIf(s, object{"kind": "hold", "job": odd, "place": "Holtenau", "time": "09:10"})
	s = c.whatIf(s, object{"kind": "hold", "job": "Grey Petrel", "place": "Brunsbüttel", "time": "09:30"})
	s = c.whatIf(s, object{"kind": "cancel", "job": "Grey Petrel"})
	past := c.departure(s, "Baltic Wren", 0)
	s = c.whatIf(s, object{"kind": "now", "time": "2026-05-11 06:00"})
	s = c.whatIf(s, object{"kind": "delay", "job": "Baltic Wren", "by": 600})
	places := call[reading](c, "POST /api/read", s).Places
	s = c.whatIf(s, object{"kind": "close", "place": places[5], "other": places[6], "time": "2026-05-11 09:00", "until": "2026-05-11 09:40"})
	if c.departure(s, "Baltic Wren", 0) != past || c.departure(s, odd, 0) != ready+(4*60+10)*60 {
		t.Error("the past or the held departure has moved")
	}
	c.checkInATerminal(s)
	for _, kind := range []string{"timetable.csv", "sidings.csv", "problem", "diagram.html", "diagram.svg", "diagram.png", "sidings.xlsx", "result.json"} {
		if _, data := c.download(s, kind); bytes.Contains(data, []byte(`"=1+1`)) && strings.HasSuffix(kind, "csv") || bytes.Contains(data, []byte("<b>'s")) && strings.HasPrefix(kind, "diagram") {
			t.Errorf("a name is not text in %s", kind)
		}
	}

	impossible := c.whatIf(s, object{"kind": "hold", "job": "Hallig Rose", "place": "Holtenau", "time": "2026-05-11 13:00"})
	if wantText(t, fmt.Sprint(impossible.Result.Reasons), "Hallig Rose"); impossible.Result.Status != siding.Infeasible {
		t.Errorf("a hold beyond the cap gives %+v", impossible.Result)
	}
	settings := impossible.Problem.Settings
	if lifted := c.whatIf(impossible, object{"kind": "lift", "settings": settings[len(settings)-1:]}); *lifted.Result.Value != *s.Result.Value {
		t.Errorf("lifting the hold gives %d, not %d", *lifted.Result.Value, *s.Result.Value)
	}
	c.wantRefusal(c.send("POST /api/file", step{ships(), s.Result}.with("kind", "timetable.csv")), 422)
}

func TestALateTrainKeepsItsTimetable(t *testing.T) {
	c := serve(t, nil)
	files := []task.File{{Name: "line.csv", Text: examples.Line}, {Name: "trains.csv", Text: examples.Trains}}
	s := c.solve(call[step](c, "POST /api/open", object{"files": files}).Problem)
	for _, canal := range []task.File{files[0], {Name: "mill.csv", Text: "Name,km from,km to\nAue,0,1\nZoll,5,6\n"}} {
		opened := call[step](c, "POST /api/open", object{"files": []task.File{canal}, "problem": task.Problem{File: files[1]}}).Problem
		if opened.File.Name != "trains.csv" || opened.Canal == nil {
			t.Errorf("%s, dropped after its list, is taken for a list", canal.Name)
		}
	}
	s = c.whatIf(s, object{"kind": "settings", "canal": s.Problem.Canal, "settings": []task.Setting{{Name: "headway", Value: "2"}}})
	if s = c.whatIf(s, object{"kind": "delay", "job": "R 104", "by": 7200}); *s.Result.Value < 2*7000 {
		t.Errorf("two hours at priority 2 give a lateness of %d", *s.Result.Value)
	}
	c.checkInATerminal(s)
}

func TestInstancesAndDISPLIBProblemsTakeWhatIfs(t *testing.T) {
	c := serve(t, nil)
	displib, err := os.ReadFile("../../testdata/displib/problem.json")
	must(t, err)
	for _, p := range []task.Problem{tiny(), {File: task.File{Name: "line.json", Data: displib}}} {
		s := c.solve(p)
		objective, read := s.Result.Objective, call[reading](c, "POST /api/read", s)
		first, second := read.View.Jobs[0].ID, read.View.Jobs[1].ID
		s = c.whatIf(s, object{"kind": "add", "name": "extra", "job": first, "time": "7"})
		s = c.whatIf(s, object{"kind": "cancel", "job": first})
		s = c.whatIf(s, object{"kind": "delay", "job": "extra", "by": 2})
		s = c.whatIf(s, object{"kind": "priority", "job": second, "priority": 2})
		s = c.whatIf(s, object{"kind": "close", "place": read.Places[1], "other": read.Places[1], "time": "500", "until": "510"})
		if s = c.whatIf(s, object{"kind": "drag", "job": "extra", "leg": 0, "at": 600}); c.departure(s, "extra", 0) != 600 || s.Result.Objective != objective {
			t.Errorf("%s: the hold or the objective is lost", p.File.Name)
		}
		c.checkInATerminal(s)
	}
}
