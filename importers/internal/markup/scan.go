// Package markup reads XML by its offsets, so that a part can be searched quickly and changed without being rewritten.
// Names are compared without their namespace prefix.
package markup

import (
	"bytes"
	"html"
)

// Tag is a start tag, an end tag or an empty element.
type Tag struct {
	Name       []byte // without its prefix
	Attributes Attributes
	From, To   int // its bytes in the document
	Closing    bool
	Empty      bool
}

// Opens reports whether the tag begins an element of that name.
func (t *Tag) Opens(name string) bool { return !t.Closing && string(t.Name) == name }

// Scanner steps through the tags of a document.
type Scanner struct {
	Tag
	data []byte
	at   int
}

// Scan returns a scanner before the first tag.
func Scan(data []byte) *Scanner { return &Scanner{data: data} }

var (
	cdataBegins = []byte("<![CDATA[")
	cdataEnds   = []byte("]]>")
)

// Next moves to the next tag, and reports whether there is one.
func (s *Scanner) Next() bool {
	for {
		skipped := 0
		if s.at == len(s.data) || s.data[s.at] != '<' {
			skipped = bytes.IndexByte(s.data[s.at:], '<')
		}
		if skipped < 0 || s.at+skipped+1 == len(s.data) {
			return false
		}
		s.at += skipped
		if mark := s.data[s.at+1]; mark != '!' && mark != '?' {
			return s.readTag()
		}
		s.skipAside()
	}
}

// skipAside passes a comment, a declaration or a CDATA section, and returns the text of the last.
func (s *Scanner) skipAside() (text []byte) {
	rest, ends := s.data[s.at:], []byte(">")
	isText := bytes.HasPrefix(rest, cdataBegins)
	if isText {
		ends = cdataEnds
	} else if bytes.HasPrefix(rest, []byte("<!--")) {
		ends = []byte("-->")
	}
	length := bytes.Index(rest, ends)
	if length < 0 {
		s.at = len(s.data)
		return nil
	}
	s.at += length + len(ends)
	if isText {
		return rest[len(cdataBegins):length]
	}
	return nil
}

func (s *Scanner) readTag() bool {
	data, i := s.data, s.at+1
	s.From, s.Closing = s.at, data[i] == '/'
	if s.Closing {
		i++
	}
	name := i
	for ; i < len(data) && data[i] > ' ' && data[i] != '>' && data[i] != '/'; i++ {
		if data[i] == ':' {
			name = i + 1
		}
	}
	s.Name = data[name:i]
	attributes, quote := i, byte(0)
	for ; i < len(data) && (quote != 0 || data[i] != '>'); i++ {
		if c := data[i]; c == quote {
			quote = 0
		} else if quote == 0 && (c == '"' || c == '\'') {
			quote = c
		}
	}
	if i == len(data) {
		s.at = i
		return false
	}
	s.Empty = i > attributes && data[i-1] == '/'
	s.Attributes = data[attributes:i]
	s.To, s.at = i+1, i+1
	return true
}

// Text returns the text between the present tag and the next.
func (s *Scanner) Text() (text string) {
	for !s.Empty {
		length := bytes.IndexByte(s.data[s.at:], '<')
		if length < 0 {
			break
		}
		text += unescape(s.data[s.at:][:length])
		s.at += length
		if s.at+1 == len(s.data) || s.data[s.at+1] != '!' {
			break
		}
		text += string(s.skipAside())
	}
	return text
}

// Skip moves to the end of the element that the present tag begins.
func (s *Scanner) Skip() {
	if s.Empty || s.Closing {
		return
	}
	for depth := 1; depth > 0 && s.Next(); {
		if s.Closing {
			depth--
		} else if !s.Empty {
			depth++
		}
	}
}

func unescape(text []byte) string {
	if bytes.IndexByte(text, '&') < 0 {
		return string(text)
	}
	return html.UnescapeString(string(text))
}

// Attributes is what stands in a tag after its name.
type Attributes []byte

// next returns the name of the attribute that follows an offset, and where its value begins and ends; or a nil name.
func (a Attributes) next(at int) (name []byte, from, to int) {
	for at < len(a) && a[at] <= ' ' {
		at++
	}
	from = at
	for from < len(a) && a[from] != '"' && a[from] != '\'' {
		from++
	}
	to = from + 1
	for to < len(a) && a[to] != a[from] {
		to++
	}
	if to >= len(a) {
		return nil, -1, -1
	}
	end := from
	for end > at && (a[end-1] <= ' ' || a[end-1] == '=') {
		end--
	}
	return a[at:end], from + 1, to
}

// All gives each attribute's name, with any prefix, and its value as it is written.
func (a Attributes) All(yield func(name, value []byte) bool) {
	for name, from, to := a.next(0); name != nil && yield(name, a[from:to]); {
		name, from, to = a.next(to + 1)
	}
}

// find returns where an attribute's value begins and ends, or -1 twice.
func (a Attributes) find(wanted string) (from, to int) {
	name, from, to := a.next(0)
	for ; name != nil; name, from, to = a.next(to + 1) {
		prefix := len(name) - len(wanted)
		if prefix >= 0 && string(name[prefix:]) == wanted &&
			(prefix == 0 || name[prefix-1] == ':' && string(name[:prefix]) != "xmlns:") {
			break
		}
	}
	return from, to
}

// Raw returns a value as it is written, or nil.
func (a Attributes) Raw(name string) []byte {
	if from, to := a.find(name); from >= 0 {
		return a[from:to]
	}
	return nil
}

// Get returns a value, or "".
func (a Attributes) Get(name string) string { return unescape(a.Raw(name)) }

// Is reports whether a value is true.
func (a Attributes) Is(name string) bool {
	value := a.Raw(name)
	return string(value) == "1" || string(value) == "true"
}

// Int returns a whole number from 0 up, or else the fallback.
func (a Attributes) Int(name string, fallback int) int { return Int(a.Raw(name), fallback) }

// Int reads a whole number from 0 up, or else returns the fallback.
func Int(value []byte, fallback int) (n int) {
	if len(value) == 0 || len(value) > 9 {
		return fallback
	}
	for _, digit := range value {
		if digit < '0' || digit > '9' {
			return fallback
		}
		n = 10*n + int(digit-'0')
	}
	return n
}
