//go:build unix

package compare

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/siding/internal/testcase"
)

const echoSchedule = `echo '{"version":1,"status":"optimal","value":0,"jobs":[{"id":"a","starts":[0]},{"id":"b","starts":[12]}]}'`

func TestProgramOutcomes(t *testing.T) {
	for command, want := range map[string]string{
		echoSchedule: "valid 8 ", // whatever it claims
		`test "$SIDING_OBJECTIVE $SIDING_SEED $SIDING_TIME_LIMIT" = "waiting 7 60" && grep -q transit && ` + echoSchedule: "valid 8 ",
		`echo '{"version":1,"jobs":[]}'`:        `invalid 0 job "a" is not in the schedule (and 1 more)`,
		`echo first >&2; echo last >&2; exit 3`: "failed 0 it ended with exit status 3: last",
		echoSchedule + "; exit 1":               "failed 0 it ended with exit status 1",
		`kill -s KILL $$`:                       "failed 0 it ended with signal: killed",
		`/no/such/program`:                      "failed 0 it ended with exit status 127: ",
		`true`:                                  "failed 0 it wrote nothing",
		`echo rubbish`:                          "failed 0 its output is not a schedule: ",
		`yes`:                                   "failed 0 it flooded its standard output",
		`yes >&2`:                               "failed 0 it flooded its standard error",
		`yes | head -c 1000000 >&2;` + echoSchedule: "valid 8 ",
	} {
		row := run(t, Settings{Seed: 7, TimeLimit: time.Minute, Reference: idle}, []Case{crossing("close", 4)}, Program("p", command)).Results[0].Rows[0]
		if got := fmt.Sprintf("%s %d %s", row.Status, row.Value, row.Reason); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", command, got, want)
		}
	}
}

func TestProgramNeedNotReadALargeInstance(t *testing.T) {
	c := crossing("$(exit 1)", 4)
	c.Instance.Segments[0].Name = strings.Repeat("'; `exit 1` ", 50)
	for range 400 {
		c.Instance.Segments = append(c.Instance.Segments, c.Instance.Segments[0])
	}
	c.Instance.Jobs[0].To, c.Instance.Jobs[1].From = 1, 1
	if row := run(t, Settings{Reference: idle}, []Case{c}, Program("p", echoSchedule)).Results[0].Rows[0]; row.Status != Valid {
		t.Errorf("got %+v", row)
	}
}

// The program and its children all hold a named pipe open, so it comes to its end when the last of them has.
func TestChildrenAreEnded(t *testing.T) {
	commands := map[string]string{
		`sleep 100 & ` + echoSchedule:        "",
		`trap '' TERM INT; sleep 100 & wait`: "it passed the time limit of 500ms",
		`sleep 100 & yes`:                    "it flooded its standard output with over 8 MB",
	}
	if runtime.GOOS == "linux" {
		commands[`timeout 100 sleep 100 & setsid sleep 100 & wait`] = "it passed the time limit of 500ms"
	}
	for command, reason := range commands {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			pipe := filepath.Join(t.TempDir(), "pipe")
			if err := syscall.Mkfifo(pipe, 0o600); err != nil {
				t.Fatal(err)
			}
			ended := make(chan error, 1)
			go func() {
				f, err := os.Open(pipe)
				if err == nil {
					_, err = io.Copy(io.Discard, f)
					_ = f.Close()
				}
				ended <- err
			}()
			settings := Settings{Reference: idle}
			if strings.Contains(reason, "time limit") {
				settings.TimeLimit = 500 * time.Millisecond
			}
			program := Program("p", fmt.Sprintf("exec 3>'%s'; %s", pipe, command))
			if row := run(t, settings, []Case{crossing("close", 4)}, program).Results[0].Rows[0]; row.Reason != reason {
				t.Errorf("got %+v", row)
			}
			select {
			case err := <-ended:
				if err != nil {
					t.Error(err)
				}
			case <-time.After(30 * time.Second):
				t.Error("a child lives on")
			}
		})
	}
}

func TestEditedScriptRunsAgain(t *testing.T) {
	r, script := newResumable(t), filepath.Join(t.TempDir(), "my heuristic.sh")
	for _, start := range []string{"12", "104"} {
		r.must(os.WriteFile(script, []byte(strings.Replace(echoSchedule, "12", start, 1)), 0o600))
		row := run(t, Settings{Reference: idle, Journal: r.open()}, []Case{crossing("close", 4)}, Program("p", "sh '"+script+"'")).Results[0].Rows[0]
		if fmt.Sprint(row.Value+4) != start {
			t.Errorf("the script says %s, but the row is %+v", start, row)
		}
	}
}

func TestPythonExampleKeepsEveryRuleButTheCaps(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	var cases []Case
	for seed := range uint64(16) {
		in := testcase.Random(seed, 40, 4)
		for j := range in.Jobs {
			in.Jobs[j].MaxWait, in.Jobs[j].MaxStop = nil, nil
		}
		cases = append(cases, Case{Name: in.Name, Instance: in})
	}
	report := run(t, Settings{Parallel: 1, Reference: idle}, cases, Program("greedy", "python3 ../../examples/heuristic.py"))
	for _, result := range report.Results {
		if row := result.Rows[0]; row.Status != Valid {
			t.Errorf("%s: %s", result.Name, row.Reason)
		}
	}
}
