package plan

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
)

// Data narrows down where readings are taken from. [data] sets it for every
// quantity, and a quantity may set its own.
type Data struct {
	Sheet             string
	Run               int // which of several series with one label, from 1; 0 demands that there be only one
	FirstRow, LastRow int // 0 for no limit
	Window            *Window
}

// Window keeps the rows in which a column lies between two ends, both included.
type Window struct {
	Column   []string
	From, To *End
}

// End is one end of a window: an amount or, for a column of dates and times, a moment.
type End struct {
	Amount
	Moment time.Time
	Kind   EndKind
}

// EndKind tells how an end of a window was written.
type EndKind uint8

// The kinds of end.
const (
	AtAmount EndKind = iota
	AtMoment
	AtClockTime // Moment's date means nothing
)

var dataKeys = []string{"sheet", "run", "rows", "window"}

func readData(t table) Data {
	t.allow(dataKeys...)
	return Data{}.overriddenBy(t)
}

func (d Data) overriddenBy(t table) Data {
	if t.has("sheet") {
		d.Sheet = t.text("sheet")
	}
	d.Run = int(t.number("run", whole(1, 1_000_000), float64(d.Run)))
	if t.has("rows") {
		d.FirstRow, d.LastRow = readRows(t)
	}
	if t.has("window") {
		w := t.table("window")
		w.allow("column", "from", "to")
		w.require("column", `column = "t"`)
		d.Window = &Window{w.texts("column"), readEnd(w, "from"), readEnd(w, "to")}
	}
	return d
}

func readRows(t table) (first, last int) {
	text, _ := t.values["rows"].(string)
	from, to, ok := strings.Cut(text, ":")
	row := func(text string) int {
		if text = strings.TrimSpace(text); text == "" {
			return 0
		}
		n, err := strconv.Atoi(text)
		ok = ok && err == nil && n > 0 && n <= math.MaxInt32
		return n
	}
	if first, last = row(from), row(to); !ok || last != 0 && last < first {
		t.fail("rows", `this must give the first and last row of the sheet, as in "10:200", "10:" or ":200"`)
	}
	return first, last
}

func readEnd(t table, key string) *End {
	switch v := t.values[key].(type) {
	case nil:
		return nil
	case time.Time:
		return &End{Moment: v, Kind: AtMoment}
	case toml.LocalDateTime:
		return &End{Moment: v.AsTime(time.UTC), Kind: AtMoment}
	case toml.LocalDate:
		return &End{Moment: v.AsTime(time.UTC), Kind: AtMoment}
	case toml.LocalTime:
		return &End{Moment: time.Date(2000, 1, 1, v.Hour, v.Minute, v.Second, v.Nanosecond, time.UTC), Kind: AtClockTime}
	default:
		return &End{Amount: *t.measurement(key, nil)}
	}
}
