package writer

import (
	"bytes"
	"errors"
	"slices"
	"strconv"

	"github.com/sigmasheet/sigmasheet/internal/xmlscan"
)

// element is a piece of a user's XML, opened up to some depth. What is not edited keeps its bytes.
type element struct {
	name       string
	start      []byte // the start tag; for the root, all that comes before it too
	tagAt      int    // where in start the tag begins
	inner      []byte // the content, where it is not opened
	end        []byte // empty for <a/>
	children   []*element
	added      markup // further children, as finished XML
	addedCount int
}

func parseElement(document []byte, depth int) (*element, error) {
	s := xmlscan.Bytes(document)
	if !s.Next() {
		return nil, errors.Join(s.Err(), errors.New("a part is empty"))
	}
	from, _ := s.Span()
	root := scanElement(s, document, depth)
	root.tagAt = from
	root.start = document[:from+len(root.start)]
	return root, s.Err()
}

func scanElement(s *xmlscan.Scanner, document []byte, depth int) *element {
	from, content := s.Span()
	e := &element{name: string(s.Name()), start: document[from:content]}
	for level := s.Depth(); s.Within(level); {
		if depth > 0 {
			e.children = append(e.children, scanElement(s, document, depth-1))
		}
	}
	if from, to := s.Span(); from >= content {
		if e.end = document[from:to]; len(e.children) == 0 {
			e.inner = document[content:from]
		}
	}
	return e
}

// literal makes an element of finished XML.
func literal(name, xml string) *element { return &element{name: name, start: []byte(xml)} }

// add returns where the XML of one more child is to be appended.
func (e *element) add() *markup {
	if e.added == nil {
		e.added = make(markup, 0, 1<<10)
	}
	e.addedCount++
	return &e.added
}

// length counts the children, with those that were added.
func (e *element) length() int { return len(e.children) + e.addedCount }

func (e *element) child(name string) *element {
	if i := slices.IndexFunc(e.children, func(c *element) bool { return c.name == name }); i >= 0 {
		return e.children[i]
	}
	return nil
}

// tag returns a scanner that stands on the start tag.
func (e *element) tag() *xmlscan.Scanner {
	s := xmlscan.Bytes(e.start)
	s.Next()
	return s
}

func (e *element) attr(name string) string { return string(e.tag().Attr(name)) }

// setAttr changes an attribute's value, or adds it.
func (e *element) setAttr(name, value string) {
	s := e.tag()
	at, _ := s.Span()
	if from, to := s.AttrSpan(name); from >= 0 {
		e.start = slices.Concat(e.start[:at+from], []byte(value), e.start[at+to:])
		return
	}
	open := bytes.TrimSuffix(e.start[:len(e.start)-1], []byte("/"))
	e.start = slices.Concat(open, []byte(" "+name+`="`+value+`"`), e.start[len(open):])
}

func (e *element) setInt(name string, n int) { e.setAttr(name, strconv.Itoa(n)) }

// qualifiedName returns the name with its prefix.
func (e *element) qualifiedName() []byte {
	name := e.start[e.tagAt+1:]
	return name[:bytes.IndexAny(name, " \t\r\n/>")]
}

// namespace returns what a new child needs in its start tag to be in the given namespace.
func (e *element) namespace(uri string) string {
	if bytes.IndexByte(e.qualifiedName(), ':') < 0 {
		return ""
	}
	return ` xmlns="` + uri + `"`
}

func (e *element) remove(unwanted func(*element) bool) {
	e.children = slices.DeleteFunc(e.children, unwanted)
}

func (e *element) appendTo(out []byte) []byte {
	start, end := e.start, e.end
	if len(end) == 0 && e.length() > 0 {
		start = slices.Concat(start[:len(start)-2], []byte(">"))
		end = slices.Concat([]byte("</"), e.qualifiedName(), []byte(">"))
	}
	out = append(append(out, start...), e.inner...)
	for _, c := range e.children {
		out = c.appendTo(out)
	}
	return append(append(out, e.added...), end...)
}
