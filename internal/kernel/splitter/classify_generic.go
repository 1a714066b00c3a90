//go:build !amd64 || purego

package splitter

func (*Tree) classifyGroups([]int32, []uint64) int { return 0 }

func (lens) showGroups(_, _ []uint64) int { return 0 }

type narrowTree struct{}

func (narrowTree) fit(*Tree, []uint64) {}
