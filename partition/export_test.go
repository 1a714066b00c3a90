package partition

// HeldInSort returns the number of points that the sort brings to this rank.
func (p *Partitioner) HeldInSort(points Points) (int, error) {
	defer p.end()
	c, err := p.open("HeldInSort", points, Options{}, nil)
	if err != nil {
		return 0, err
	}
	s, err := c.sort()
	if err != nil {
		return 0, err
	}
	return len(s.order), nil
}

// Selection is the outcome of selection alone, with no fallback.
type Selection struct {
	Result
	Done     bool // if not, there is no result
	Foreseen bool // that it would not be done
}

// SelectRegardless selects even where the forecast is against it.
func (p *Partitioner) SelectRegardless(points Points, opt Options) (s Selection, err error) {
	defer p.end()
	c, err := p.open("SelectRegardless", points, opt, nil)
	if err != nil {
		return s, err
	}
	if s.Foreseen, err = c.searchLikely(); err != nil {
		return s, err
	}
	s.Result, s.Done, err = c.selectParts(make([]int32, c.local))
	return s, err
}
