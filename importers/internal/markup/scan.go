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
		skipped := bytes.IndexByte(s.data[s.at:], '<')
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
	for depth := 1; !s.Empty || depth > 1; {
		if !s.Next() {
			return
		}
		if s.Closing {
			depth--
		} else if !s.Empty {
			depth++
		}
		if depth == 0 {
			return
		}
		s.Empty = false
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

// find returns where an attribute's value begins and ends, or -1 twice.
func (a Attributes) find(name string) (from, to int) {
	for at := 0; ; at = to + 1 {
		equals := bytes.IndexByte(a[at:], '=')
		if equals < 0 {
			return -1, -1
		}
		key := bytes.TrimSpace(a[at : at+equals])
		from = at + equals + 1
		for from < len(a) && a[from] <= ' ' {
			from++
		}
		if from == len(a) {
			return -1, -1
		}
		length := bytes.IndexByte(a[from+1:], a[from])
		if length < 0 {
			return -1, -1
		}
		from, to = from+1, from+1+length
		if string(key[bytes.IndexByte(key, ':')+1:]) == name && !bytes.HasPrefix(key, []byte("xmlns:")) {
			return from, to
		}
	}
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
func (a Attributes) Int(name string, fallback int) int {
	value, n := a.Raw(name), 0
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
