package project

import (
	"net/url"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// notRun begins the commands in the docs that would run these tests again, fetch from the network, or take minutes.
var notRun = []string{
	"make test", "go test", ".ci/run", "make lint", "make dist", "make bench",
	"git clone", "cd siding", "siding highs install", "bin/siding highs install",
}

var fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")

// commandsIn returns the lines of a page's sh blocks, and the lines after a prompt in its console blocks.
func commandsIn(page string) (commands []string) {
	for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(strings.ReplaceAll(block[2], "\\\n", "")) {
			command, prompted := strings.CutPrefix(line, "$ ")
			if block[1] == "sh" || block[1] == "console" && prompted {
				commands = append(commands, command)
			}
		}
	}
	return commands
}

func isNotRun(command string) bool {
	return slices.ContainsFunc(strings.Split(command, "&&"), func(part string) bool {
		return slices.ContainsFunc(notRun, func(prefix string) bool { return strings.HasPrefix(strings.TrimSpace(part), prefix) })
	})
}

// TestCommandsInTheDocsRun follows each page from top to bottom, in a copy of the repository with siding installed.
func TestCommandsInTheDocsRun(t *testing.T) {
	needHiGHS(t)
	for _, program := range []string{"bash", "make"} {
		_, err := exec.LookPath(program)
		need(t, err)
	}
	clone, bin := t.TempDir(), t.TempDir()
	for _, file := range sourceFiles(t) {
		write(t, filepath.Join(clone, file), read(t, file))
	}
	t.Setenv("GOBIN", bin)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	run(t, root, "go", "install", "./cmd/siding")
	for _, page := range []string{"README.md", "docs/cli.md"} {
		t.Run(page, func(t *testing.T) {
			script := strings.Join(slices.DeleteFunc(commandsIn(read(t, page)), isNotRun), "")
			if !strings.Contains(script, "siding solve") {
				t.Fatalf("found no command that solves, only\n%s", script)
			}
			run(t, clone, "bash", "-exo", "pipefail", "-c", script)
		})
	}
}

var (
	inlineCode   = regexp.MustCompile("`[^`\n]*`")
	link         = regexp.MustCompile(`\]\(([^) ]+)[^)]*\)|(?:src|href)="([^"]+)"`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchors = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchorsIn returns the names that GitHub gives to a page's headings.
func anchorsIn(page string) (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		anchors = append(anchors, strings.ReplaceAll(notInAnchors.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestLinksInTheDocsResolve(t *testing.T) {
	checked := 0
	for _, page := range sourceFiles(t) {
		if path.Ext(page) != ".md" {
			continue
		}
		prose := inlineCode.ReplaceAllString(fencedBlock.ReplaceAllString(read(t, page), ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			address, err := url.Parse(match[1] + match[2])
			must(t, err)
			if address.IsAbs() {
				continue
			}
			checked++
			target := page
			if address.Path != "" {
				target = path.Join(path.Dir(page), address.Path)
			}
			if _, err := os.Stat(filepath.Join(root, target)); err != nil {
				t.Errorf("%s links to %s, which is not there", page, address)
			} else if address.Fragment != "" && path.Ext(target) == ".md" && !slices.Contains(anchorsIn(read(t, target)), address.Fragment) {
				t.Errorf("%s links to %s, which has no such heading", page, address)
			}
		}
	}
	if checked == 0 {
		t.Error("found no link")
	}
}
