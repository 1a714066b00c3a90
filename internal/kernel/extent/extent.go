package extent

// Scan widens lo and hi, which have one element a column, to cover the rows of
// values. It reports whether all values are finite; if not, lo and hi mean
// nothing. A bound of zero is always +0.
//
// There must be at least one column, and values must hold whole rows.
func Scan(lo, hi, values []float64) (finite bool) {
	s := NewScanner(lo, hi)
	s.Add(values)
	return s.Finish()
}

// A Scanner is [Scan] for rows that come a block at a time.
type Scanner struct {
	lo, hi []float64
	lanes  lanes
	finite bool
}

// NewScanner returns a Scanner that widens lo and hi.
func NewScanner(lo, hi []float64) Scanner {
	return Scanner{lo: lo, hi: hi, finite: true}
}

// Add takes some rows. It prefetches those that follow.
func (s *Scanner) Add(values []float64) {
	if !s.lanes.add(values, len(s.lo)) {
		s.finite = s.finite && scanPortable(s.lo, s.hi, values)
	}
}

// Finish completes lo and hi, and reports whether all values were finite.
func (s *Scanner) Finish() (finite bool) {
	return s.finite && s.lanes.widen(s.lo, s.hi)
}

// stripRows keeps a strip of rows in the L1 cache while each column is scanned.
const stripRows = 512

func scanPortable(lo, hi, values []float64) (finite bool) {
	columns := len(lo)
	for {
		strip := values[:min(len(values), stripRows*columns)]
		for column := range columns {
			least, greatest := lo[column], hi[column]
			for i := column; i < len(strip); i += columns {
				x := strip[i]
				if x > least && x < greatest {
					continue
				}
				if x-x != 0 { // the difference is NaN unless x is finite
					return false
				}
				least, greatest = min(least, x), max(greatest, x)
			}
			lo[column], hi[column] = least+0, greatest+0 // -0 + 0 is +0
		}
		if values = values[len(strip):]; len(values) == 0 {
			return true
		}
	}
}
