package gmsh

// An entity heads a block of nodes or elements in version 4.
type entity struct {
	dim   int64
	kind  int64 // the element type, or 1 if nodes have parametric coordinates
	count int64
}

// blocks reads $Nodes or $Elements of version 4.
func (r *reader) blocks(what string, readBlock func(entity)) {
	r.begin("the number of " + what)
	blocks, total := r.integer(r.sizeWidth), r.integer(r.sizeWidth)
	if r.version == version41 {
		r.integers(r.row[:2], r.sizeWidth) // the range of tags
	}
	r.finish()
	r.in.Holds(blocks, 8, "blocks of "+what)
	r.in.Holds(total, 4, what)
	header, found := r.in.Place(), int64(0)
	for i := int64(0); i < blocks && r.begin("a block of "+what); i++ {
		var head [3]int64
		r.integers(head[:], intWidth)
		e := entity{dim: head[0], kind: head[2], count: r.integer(r.sizeWidth)}
		if r.version == version40 {
			e.dim = head[1]
		}
		r.finish()
		if r.in.Holds(e.count, 4, what) {
			readBlock(e)
			found += e.count
		}
	}
	if found != total {
		_ = r.in.ErrorAt(header, "the header says %d %s, but the blocks hold %d", total, what, found)
	}
}

func (r *reader) nodeBlock(e entity) {
	if e.kind != 0 && (e.kind != 1 || e.dim < 0 || e.dim > 3) {
		_ = r.in.Errorf("a block of nodes has dimension %d and parametric flag %d", e.dim, e.kind)
	}
	parameters := e.kind * e.dim
	if r.version == version40 {
		for i := int64(0); i < e.count && r.begin("a node"); i++ {
			r.node(r.integer(intWidth), parameters)
		}
		return
	}
	var tags []int64
	for i := int64(0); i < e.count && r.begin("a node tag"); i++ {
		tags = append(tags, r.integer(r.sizeWidth))
	}
	r.finish()
	for i := 0; i < len(tags) && r.begin("a node's coordinates"); i++ {
		r.node(tags[i], parameters)
	}
}

func (r *reader) elementBlock(e entity) {
	t, ok := r.elementType(e.kind)
	if !ok {
		return
	}
	width := r.sizeWidth
	if r.version == version40 {
		width = intWidth
	}
	row := r.row[:1+t.nodes]
	for i := int64(0); i < e.count && r.begin("an element"); i++ {
		r.integers(row, width)
		r.element(t, row[0], row[1:])
	}
}
