package partition

// Cuts are the places where the curve passes from one part to the next.
type Cuts struct{}
