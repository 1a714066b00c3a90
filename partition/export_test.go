package partition

// HeldInSort returns the number of points that the sort brings to this rank.
func (p *Partitioner) HeldInSort(points Points) (int, error) {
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
