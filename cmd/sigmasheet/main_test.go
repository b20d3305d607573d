package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const root = "../.."

// TestMain also puts this binary on the PATH as sigmasheet.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sigmasheet": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join(root, "testdata", "script"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus, "json": wantJSON},
	})
}

// wantStatus is "status N COMMAND...".
func wantStatus(ts *testscript.TestScript, _ bool, arguments []string) {
	err := ts.Exec(arguments[1], arguments[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != arguments[0] {
		ts.Fatalf("got %v, want exit status %s", err, arguments[0])
	}
}

// wantJSON is "json PATH=VALUE...", on the first line of the last output. Numbers match to nine digits.
func wantJSON(ts *testscript.TestScript, _ bool, arguments []string) {
	for _, argument := range arguments {
		path, want, _ := strings.Cut(argument, "=")
		got := lookUp(ts.ReadFile("stdout"), path)
		x, notNumber := strconv.ParseFloat(want, 64)
		if number, ok := got.(float64); ok && notNumber == nil && math.Abs(number-x) <= 1e-9*math.Abs(x) {
			continue
		}
		if encoded, _ := json.Marshal(got); got != want && string(encoded) != want {
			ts.Fatalf("%s is %v, want %s", path, got, want)
		}
	}
}

func lookUp(output, path string) any {
	var node any
	if err := json.NewDecoder(strings.NewReader(output)).Decode(&node); err != nil {
		return err
	}
	for step := range strings.SplitSeq(path, ".") {
		list, _ := node.([]any)
		object, _ := node.(map[string]any)
		var found bool
		if i, err := strconv.Atoi(step); err == nil && i < len(list) {
			node = list[i]
		} else if node, found = object[step]; !found {
			return "missing"
		}
	}
	return node
}

// succeed runs the command in this process, and returns what it prints.
func succeed(t *testing.T, arguments ...string) string {
	t.Helper()
	var out, messages bytes.Buffer
	if code := run(t.Context(), arguments, streams{nil, &out, &messages}); code != 0 {
		t.Fatalf("%v: exit status %d\n%s", arguments, code, &messages)
	}
	return out.String()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return data
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	check(t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

// needTool skips a test where a program is absent, but never in CI.
func needTool(t *testing.T, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil && os.Getenv("SIGMASHEET_ALL_TESTS") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(name, "is not installed")
	}
}
