package simd

import (
	"flag"
	"log"
	"os"
	"regexp"

	"github.com/mmcloughlin/avo/build"
)

// Write writes the assembly and its Go declarations, as avo's flags direct.
func Write() {
	build.ConstraintExpr("amd64,!purego")
	build.Generate()

	// When it runs short, avo hands out the 16 registers that AVX-512 adds. In
	// an AVX2 kernel, that would pass every test on a CPU that has both.
	text, err := os.ReadFile(flag.Lookup("out").Value.String())
	if err != nil {
		log.Fatal(err)
	}
	kernels, added := regexp.MustCompile(`(?s)TEXT ·\w+AVX2\(.*?RET`), regexp.MustCompile(`\b[XY](1[6-9]|[23]\d)\b`)
	for _, kernel := range kernels.FindAll(text, -1) {
		if name := added.Find(kernel); name != nil {
			log.Fatalf("an AVX2 kernel uses the register %s", name)
		}
	}
}
