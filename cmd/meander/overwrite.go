package main

import (
	"os"
	"path/filepath"
)

// protect returns an error if writing to path would change one of the inputs.
func protect(inputs []string, flag, path string) error {
	if _, err := os.Stat(path); err != nil {
		return nil
	}
	for _, input := range inputs {
		if sameFile(path, input) {
			return usagef("%s %s would overwrite the input %s", flag, path, input)
		}
	}
	return nil
}

// keepApart returns an error if one of the outputs also goes to path.
func keepApart(outputs []output, flag, path string) error {
	for _, o := range outputs {
		if sameFile(path, o.path) {
			return usagef("%s and %s would both write %s", o.flag, flag, path)
		}
	}
	return nil
}

// sameFile sees through links and spellings, also where the file is yet to be
// made. Devices such as /dev/null may be shared.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode()&os.ModeDevice == 0
	}
	return errA != nil && errB != nil && destination(a) == destination(b)
}

// destination returns where a missing file would be made.
func destination(path string) string {
	const maxLinks = 40
	for range maxLinks {
		dir, name := filepath.Split(path)
		target, err := os.Readlink(path)
		if err != nil {
			if !filepath.IsAbs(dir) {
				here, _ := os.Getwd() // Without it, relative names are still compared.
				dir = here + string(filepath.Separator) + dir
			}
			if resolved, err := filepath.EvalSymlinks(dir); err == nil {
				dir = resolved
			}
			return filepath.Join(dir, name)
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + target
		}
	}
	return path
}
