//go:build unix

package cli

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestServePrintsItsAddressAndOpensIt(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	folder := t.TempDir()
	opened := filepath.Join(folder, "opened")
	check(syscall.Mkfifo(opened, 0o600))
	for _, opener := range []string{"xdg-open", "open"} {
		check(os.WriteFile(filepath.Join(folder, opener), []byte("#!/bin/sh\necho \"$1\" > \""+opened+"\"\n"), 0o700))
	}
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	cmd := exec.CommandContext(t.Context(), "siding", "serve", "../examples/trains.csv", "--canal", "../examples/line.csv", "--headway", "2", "--port", "0", "--saved", folder)
	output, err := cmd.StdoutPipe()
	check(err)
	check(cmd.Start())
	address, err := bufio.NewReader(output).ReadString('\n')
	check(err)
	if got, err := os.ReadFile(opened); err != nil || string(got) != address {
		t.Errorf("printed %q, but opened %q: %v", address, got, err)
	}

	response, err := http.Get(strings.TrimSpace(address) + "api/start")
	check(err)
	body, err := io.ReadAll(response.Body)
	check(err)
	check(response.Body.Close())
	if _, given, _ := strings.Cut(string(body), `"given"`); !strings.Contains(given, `"line.csv"`) || !strings.Contains(given, `{"name":"headway","value":"2"}`) {
		t.Errorf("the page would open on %.200s", given)
	}
	check(cmd.Process.Signal(syscall.SIGTERM))
	check(cmd.Wait())
}
