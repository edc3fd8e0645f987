package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"flexplan/app/internal/words"
)

var plainSpaces = strings.NewReplacer("\u00a0", " ")

func (c *call) say(line string) { _, _ = fmt.Fprintln(c.Out, plainSpaces.Replace(line)) }

func (c *call) warn(line string) { _, _ = fmt.Fprintln(c.Err, plainSpaces.Replace(line)) }

// One slip, such as a wrong Start, can make thousands of cells wrong.
const mostLines = 200

func abridged(lines []string) []string {
	if len(lines) > mostLines {
		return append(lines[:mostLines:mostLines], words.T("And %v more.", len(lines)-mostLines))
	}
	return lines
}

func (c *call) warnAll(lines []string) {
	for _, line := range abridged(lines) {
		c.warn(line)
	}
}

func (c *call) table(rows [][]string) {
	for _, line := range aligned(rows) {
		c.say(line)
	}
}

// aligned returns rows as lines whose cells stand under each other.
func aligned(rows [][]string) (lines []string) {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	_ = w.Flush()
	for line := range strings.Lines(text.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return lines
}

func writeJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// progressLine shows the best result so far on one line that rewrites itself. Anywhere but on a terminal it is silent.
type progressLine struct {
	news    chan string
	stopped chan struct{}
}

// startProgress returns nil when nobody would see the line.
func (c *call) startProgress() *progressLine {
	screen, isFile := c.Err.(*os.File)
	if !isFile || !term.IsTerminal(int(screen.Fd())) {
		return nil
	}
	p := &progressLine{make(chan string, 64), make(chan struct{})}
	go func() {
		defer close(p.stopped)
		text, shown, tick := "", 0, time.NewTicker(100*time.Millisecond)
		defer tick.Stop()
		for open := true; open; {
			select {
			case text, open = <-p.news:
			case <-tick.C:
				line := []rune(plainSpaces.Replace(fmt.Sprintf("%5.1f s  %s  %s", time.Since(c.began).Seconds(), text,
					words.T("(Ctrl-C stops)"))))
				if width, _, err := term.GetSize(int(screen.Fd())); err == nil && width > 1 {
					line = line[:min(len(line), width-1)]
				}
				_, _ = fmt.Fprintf(screen, "\r%-*s", shown, string(line))
				shown = max(shown, utf8.RuneCountInString(string(line)))
			}
		}
		_, _ = fmt.Fprintf(screen, "\r%*s\r", shown, "")
	}()
	return p
}

func (p *progressLine) show(text string) {
	if p != nil {
		p.news <- text
	}
}

func (p *progressLine) stop() {
	if p != nil {
		close(p.news)
		<-p.stopped
	}
}
