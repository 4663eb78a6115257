package cli

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/siding/internal/plan/table"
	"example.com/siding/internal/planning"
	"example.com/siding/internal/web"
	"example.com/siding/internal/web/task"
	"github.com/urfave/cli/v2"
)

const usualPort = 7413

func serveCommand() *cli.Command {
	limits := web.UsualLimits()
	return &cli.Command{
		Name:      "serve",
		Usage:     "plan in a browser",
		ArgsUsage: "[INSTANCE]",
		Description: describe("Prints the address of the planning page, and opens it. Only this computer can reach it, and only with that address.\n"+
			"The page's work is saved as it goes; INSTANCE itself is never changed. Ctrl-C ends the server.",
			"siding serve", "siding serve ships.xlsx --canal kiel", "siding serve --port 0 --no-open"),
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "port", Value: usualPort, Base: 10, Usage: "listen on port `N`; 0 picks one", DefaultText: fmt.Sprint(usualPort, ", if it is free")},
			&cli.BoolFlag{Name: "no-open", Usage: "open no browser", DisableDefaultText: true},
			&cli.StringFlag{Name: "saved", Usage: "save the page's work in `FOLDER`", DefaultText: "siding/saved in the user's folder for settings", TakesFile: true},
			&cli.IntFlag{Name: "runs", Value: limits.Runs, Base: 10, Usage: "solve at most `N` problems at once"},
			&cli.Int64Flag{Name: "memory", Value: limits.Memory >> 20, Base: 10, Usage: "give each request at most `MIB` of memory"},
			&cli.GenericFlag{Name: "longest-run", Value: (*duration)(&limits.Time), Usage: "refuse a time limit above `TIME`"},
			objectiveFlag(),
			timeLimitFlag(time.Minute, "end each run on INSTANCE after `TIME`"),
			&cli.BoolFlag{Name: "worker", Hidden: true},
		}, canalFlags()),
		Action: serve,
	}
}

func serve(c *cli.Context) (err error) {
	if c.Bool("worker") {
		return task.Main(c.Context, os.Stdin, os.Stdout)
	}
	o := web.Options{Log: os.Stderr}
	if o.Limits, err = serveLimits(c); err != nil {
		return err
	}
	if o.Given, err = givenProblem(c); err != nil {
		return err
	}
	if o.Folder, err = savedFolder(c); err != nil {
		return err
	}
	program, err := thisProgram()
	if err != nil {
		return err
	}
	o.Worker = []string{program, "serve", "--worker"}
	server, err := web.Listen(c.Int("port"), o)
	_, taken := errors.AsType[*net.OpError](err)
	if taken && !c.IsSet("port") {
		server, err = web.Listen(0, o)
	} else if taken {
		return badInputf("--port %d: %w; --port 0 picks a free one", c.Int("port"), err)
	}
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintln(c.App.Writer, server.Address()); err != nil {
		return err
	}
	notef("the planning page is at the address above, and saves its work in %s; Ctrl-C ends it", o.Folder)
	if !c.Bool("no-open") {
		go openBrowser(server.Address())
	}
	return server.Serve(c.Context)
}

func serveLimits(c *cli.Context) (web.Limits, error) {
	limits := web.UsualLimits()
	limits.Runs, limits.Memory, limits.Time = c.Int("runs"), c.Int64("memory")<<20, time.Duration(*c.Generic("longest-run").(*duration))
	switch {
	case c.Int("port") < 0 || c.Int("port") > 65535:
		return limits, badInputf("--port %d: give 1 to 65535, or 0 for any that is free", c.Int("port"))
	case limits.Runs < 1 || limits.Runs > 256:
		return limits, badInputf("--runs %d: give 1 to 256", limits.Runs)
	case c.Int64("memory") < 64 || c.Int64("memory") > 1<<24:
		return limits, badInputf("--memory %d: give MiB, from 64 to %d", c.Int64("memory"), 1<<24)
	case limits.Time < time.Second:
		return limits, badInputf("--longest-run: give a second or more")
	case c.IsSet("time-limit") && (timeLimitOf(c) == 0 || timeLimitOf(c) > limits.Time):
		return limits, badInputf("--time-limit: give a time above 0, up to the --longest-run of %v", limits.Time)
	}
	return limits, nil
}

// givenProblem returns nil without an INSTANCE. Bad rows are no error: the page shows them.
func givenProblem(c *cli.Context) (*task.Problem, error) {
	p, isKiel := &task.Problem{Settings: givenSettings(c)}, strings.EqualFold(c.String("canal"), planning.KielName)
	if c.NArg() == 0 {
		if len(p.Settings) > 0 || c.IsSet("canal") && !isKiel {
			return nil, badInputf("--canal and the settings apply to an INSTANCE; give one, or choose them on the page")
		}
		return nil, nil
	}
	args, err := operands(c, "INSTANCE")
	if err != nil {
		return nil, err
	}
	if err := readUpload(args[0], &p.File); err != nil {
		return nil, err
	}
	if c.IsSet("canal") && !isKiel {
		p.Canal = new(task.File)
		if err := readUpload(c.String("canal"), p.Canal); err != nil {
			return nil, err
		}
	}
	return p, badInput(p.Mendable())
}

func givenSettings(c *cli.Context) (settings []task.Setting) {
	for _, s := range listSettings(c) {
		settings = append(settings, task.Setting(s))
	}
	seconds := strconv.FormatFloat(timeLimitOf(c).Seconds(), 'f', -1, 64)
	for _, s := range [][2]string{{"sheet", c.String("sheet")}, {"objective", c.String("objective")}, {"time-limit", seconds}} {
		if c.IsSet(s[0]) {
			settings = append(settings, task.Setting{Name: s[0], Value: s[1]})
		}
	}
	return settings
}

func readUpload(path string, into *task.File) error {
	into.Name = filepath.Base(inputName(path))
	return readFile(path, func(file *os.File) (err error) {
		if into.Data, err = io.ReadAll(io.LimitReader(file, table.MaxBytes+1)); len(into.Data) > table.MaxBytes {
			return fmt.Errorf("it is larger than the page's limit of %d MiB", table.MaxBytes>>20)
		}
		return err
	})
}

func savedFolder(c *cli.Context) (string, error) {
	if c.IsSet("saved") {
		return c.String("saved"), nil
	}
	folder, err := os.UserConfigDir()
	if err != nil {
		return "", badInputf("%w; name a folder for the page's work with --saved", err)
	}
	return filepath.Join(folder, "siding", "saved"), nil
}

// thisProgram returns a path that on Linux still leads to this program after an upgrade has replaced its file.
func thisProgram() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err == nil {
		return self, nil
	}
	return os.Executable()
}

func openBrowser(address string) {
	cmd := exec.Command("xdg-open", address)
	switch runtime.GOOS {
	case "darwin":
		cmd = exec.Command("open", address)
	case "windows":
		cmd = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	}
	if cmd.Run() != nil {
		notef("no browser could be opened; copy the address into one")
	}
}
