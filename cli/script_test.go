package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/highs"
	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts two programs on the PATH: siding, and siding-plus, which has registered the methods below.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"siding": Main,
		"siding-plus": func() {
			for _, method := range testMethods() {
				if err := siding.Register(method); err != nil {
					panic(err)
				}
			}
			Main()
		},
	})
}

type testMethod struct {
	name  string
	solve func(context.Context, *siding.Run) error
}

func (m testMethod) Name() string { return m.name }

func (m testMethod) Solve(ctx context.Context, run *siding.Run) error { return m.solve(ctx, run) }

func testMethods() []siding.Method {
	return []siding.Method{
		testMethod{"idle", func(context.Context, *siding.Run) error { return nil }},
		testMethod{"broken", func(context.Context, *siding.Run) error { return errors.New("out of order") }},
		testMethod{"endless", func(ctx context.Context, _ *siding.Run) error { <-ctx.Done(); return nil }},
		testMethod{"deaf", func(context.Context, *siding.Run) error { time.Sleep(time.Minute); return nil }},
	}
}

var locateHiGHS = sync.OnceValues(highs.Locate)

// TestScripts runs testdata/script/*.txtar through the real command. UPDATE=1 rewrites the golden files in them.
//
// Besides what testscript has, a script may use $ROOT, the top of the repository; the condition [highs], which is
// always true in CI; and the commands exits and untimed.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("UPDATE") != "",
		Setup: func(env *testscript.Env) error {
			if library, err := locateHiGHS(); err == nil {
				env.Setenv("SIDING_HIGHS", library.Path)
			}
			root, err := filepath.Abs("..")
			env.Setenv("ROOT", root)
			return err
		},
		Condition: func(name string) (bool, error) {
			if name != "highs" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			_, err := locateHiGHS()
			return err == nil || os.Getenv("CI") == "true", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "untimed": untimed},
	})
}

// exits is "exits CODE PROGRAM ARG...": exec, but insisting on that exit code.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("%s exits %d, not %s", strings.Join(args[1:], " "), code, args[0])
	}
}

// untimed replaces the running times in the last standard output by T, so that cmp can follow.
func untimed(ts *testscript.TestScript, _ bool, _ []string) {
	text := regexp.MustCompile(`(after |"seconds":)[0-9.e-]+`).ReplaceAllString(ts.ReadFile("stdout"), "${1}T")
	_, err := fmt.Fprint(ts.Stdout(), text)
	ts.Check(err)
}
