package testenv

import (
	"flag"

	_ "pgregory.net/rapid" // registers the flag that init sets
)

// init runs before flags are parsed, so -rapid.seed still overrides it.
func init() {
	if seed := flag.Lookup("rapid.seed"); seed != nil && seed.Value.String() == "0" {
		_ = seed.Value.Set("1891") // a valid number cannot be refused
	}
}
