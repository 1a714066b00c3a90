package testenv

import (
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// recorder notes how a helper ends a test, without ending the real one.
type recorder struct {
	testing.TB
	outcome string
}

func (r *recorder) end(outcome string)    { r.outcome = outcome; runtime.Goexit() }
func (r *recorder) Skip(...any)           { r.end("skip") }
func (r *recorder) Skipf(string, ...any)  { r.end("skip") }
func (r *recorder) Fatalf(string, ...any) { r.end("fail") }

func outcome(t *testing.T, body func(testing.TB)) string {
	r, done := &recorder{TB: t, outcome: "pass"}, make(chan struct{})
	go func() {
		defer close(done)
		body(r)
	}()
	<-done
	return r.outcome
}

func TestOutcomes(t *testing.T) {
	noTool := func(t testing.TB) { Tool(t, "no-such-program") }
	noModule := func(t testing.TB) { Python(t, "no_such_module") }
	corpus := func(t testing.TB) { Corpus(t) }
	for _, c := range []struct {
		name, require, corpus string
		body                  func(testing.TB)
		want                  string
	}{
		{"tool present", "1", "", func(t testing.TB) { Tool(t, "go") }, "pass"},
		{"tool optional", "", "", noTool, "skip"},
		{"tool required", "1", "", noTool, "fail"},
		{"module optional", "", "", noModule, "skip"},
		{"module required", "1", "", noModule, "fail"},
		{"corpus unset", "1", "", corpus, "skip"},
		{"corpus present", "", t.TempDir(), corpus, "pass"},
		{"corpus misnamed", "", filepath.Join(t.TempDir(), "absent"), corpus, "fail"},
	} {
		t.Setenv("MEANDER_REQUIRE_TOOLS", c.require)
		t.Setenv("MEANDER_CORPUS", c.corpus)
		if got := outcome(t, c.body); got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}

func TestRootSurvivesChdir(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := os.Stat(filepath.Join(Root(t), "internal", "testenv")); err != nil {
		t.Error(err)
	}
}

func TestRapidIsSeeded(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		t.Error("rapid would draw a random seed")
	}
}
