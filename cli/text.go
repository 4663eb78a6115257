package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"golang.org/x/term"
)

// printable makes users' text safe for a terminal, by spelling out the characters that would act on it.
func printable(text string) string { return escape(text, "") }

// printableLines is printable for a message of several lines.
func printableLines(text string) string { return escape(text, "\n") }

// escape writes control characters, other than those to keep, as JSON does. Bytes that are not UTF-8 become U+FFFD.
func escape(text, keep string) string {
	var out strings.Builder
	out.Grow(len(text))
	for _, r := range text {
		if actsOnTerminal(r) && !strings.ContainsRune(keep, r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func actsOnTerminal(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)
}

// writeJSON writes a value as one line.
func writeJSON(w io.Writer, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, printable(string(data))+"\n") // encoding/json leaves the controls from U+007F as they are
	return err
}

// printer writes lines of text. The first error is kept for flush.
type printer struct{ *bufio.Writer }

func newPrinter(w io.Writer) printer { return printer{bufio.NewWriter(w)} }

// linef writes one printable line.
func (p printer) linef(format string, args ...any) {
	_, _ = p.WriteString(printable(fmt.Sprintf(format, args...)) + "\n")
}

// field writes a line with a label in a column of its own.
func (p printer) field(label, format string, args ...any) {
	p.linef("%-12s%s", label, fmt.Sprintf(format, args...))
}

// notef tells the user something on standard error.
func notef(format string, args ...any) {
	_, _ = fmt.Fprintln(os.Stderr, "siding:", printable(fmt.Sprintf(format, args...)))
}

// isTerminal tells whether lines may be redrawn on the file.
func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

// plural returns "1 job" or "2 jobs".
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
