package mpi

import "errors"

// Agree makes an error collective. It returns nil if every rank passes nil.
// Otherwise all ranks get an error with the text of the lowest failing rank's,
// which wraps those of causes that the original wrapped. It is collective;
// causes must be the same on all ranks. Success costs one small reduction.
func Agree(c *Comm, err error, causes ...error) error {
	if unusable := c.usable(); unusable != nil {
		return unusable
	}
	first := []int{c.size}
	if err != nil {
		first[0] = c.rank
	}
	if failure := AllReduce(c, first, Min); failure != nil {
		return errors.Join(err, failure)
	}
	if first[0] == c.size {
		return nil
	}
	var report []byte
	if c.rank == first[0] {
		report = encodeError(err, causes)
	}
	length := []int{len(report)}
	if failure := Bcast(c, length, first[0]); failure != nil {
		return errors.Join(err, failure)
	}
	if c.rank != first[0] {
		report = make([]byte, length[0])
	}
	if failure := Bcast(c, report, first[0]); failure != nil {
		return errors.Join(err, failure)
	}
	return decodeError(report, causes)
}

// encodeError gives one byte for each cause, set if err wraps it, then the text.
func encodeError(err error, causes []error) []byte {
	report := make([]byte, len(causes))
	for i, cause := range causes {
		if errors.Is(err, cause) {
			report[i] = 1
		}
	}
	return append(report, err.Error()...)
}

func decodeError(report []byte, causes []error) error {
	flags := report[:min(len(causes), len(report))]
	agreed := &agreedError{text: string(report[len(flags):])}
	for i, wrapped := range flags {
		if wrapped == 1 {
			agreed.causes = append(agreed.causes, causes[i])
		}
	}
	return agreed
}

type agreedError struct {
	text   string
	causes []error
}

func (e *agreedError) Error() string   { return e.text }
func (e *agreedError) Unwrap() []error { return e.causes }
