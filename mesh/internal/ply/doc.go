// Package ply reads the Stanford polygon format, as text or binary in either
// byte order: faces, triangle strips and edges, or else the vertices as a cloud
// of points. The single-valued properties of the cells are fields. Other elements
// are passed over. It holds nothing but one list.
package ply
