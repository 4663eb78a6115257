//go:build unix

package mip_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"testing"

	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/mip/miptest"
)

const parentVariable = "SIDING_TEST_PARENT"

// TestParent is the program that TestChildFollowsItsParentOnly runs. It waits for Ctrl-C, and then solves for ever.
func TestParent(t *testing.T) {
	if os.Getenv(parentVariable) == "" {
		t.Skip("run by another test")
	}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	solver := miptest.Start(t)
	if _, err := solver.Library(t.Context()); err != nil {
		t.Fatal(err)
	}
	fmt.Println("ready")
	<-interrupts
	_, err := solver.Solve(t.Context(), marketSplit(), mip.Options{OnBound: func(float64) { fmt.Println("solving") }})
	t.Fatal(err)
}

func TestChildFollowsItsParentOnly(t *testing.T) {
	miptest.Start(t)
	// Parent and child inherit this pipe, so it ends when both have gone.
	lifeline, inherited, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestParent$")
	parent.Env, parent.SysProcAttr = append(os.Environ(), parentVariable+"=1"), &syscall.SysProcAttr{Setpgid: true}
	parent.Stdout, parent.ExtraFiles = inherited, []*os.File{nil, inherited}
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	_ = inherited.Close()
	lines := bufio.NewReader(lifeline)
	expect := func(want string) {
		t.Helper()
		if got, err := lines.ReadString('\n'); got != want+"\n" {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	}
	expect("ready")
	if err := syscall.Kill(-parent.Process.Pid, syscall.SIGINT); err != nil { // to the group, as a terminal does
		t.Fatal(err)
	}
	expect("solving")
	miptest.Kill(t, parent.Process.Pid)
	_ = parent.Wait()
	if _, err := io.Copy(io.Discard, lines); err != nil {
		t.Error(err)
	}
}
