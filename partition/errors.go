package partition

import "errors"

// The causes of errors, for [errors.Is]. A collective call returns the same
// error on every rank, and its text names the rank and the point at fault.
var (
	ErrOptions    = errors.New("bad options")
	ErrMismatch   = errors.New("ranks disagree")
	ErrLength     = errors.New("wrong length")
	ErrCoordinate = errors.New("bad coordinate")
	ErrWeight     = errors.New("bad weight")
	ErrPart       = errors.New("part out of range")
	ErrGraph      = errors.New("bad graph")
	ErrNoCuts     = errors.New("the parts are not ranges of the curve")
	ErrDamaged    = errors.New("damaged cuts")
	ErrClosed     = errors.New("the partitioner is closed")
)

// causes lists the errors that keep their identity between ranks.
var causes = []error{ErrOptions, ErrMismatch, ErrLength, ErrCoordinate, ErrWeight, ErrPart, ErrGraph}
