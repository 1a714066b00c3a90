// Package draw makes pictures of a partition, and charts of its loads, as PNG
// and SVG.
//
// Each rank describes what it can show as marks: polygons, segments and dots,
// each with its part. [Render] streams them to rank 0, which paints them into a
// depth buffer and then gives parts that touch in the picture unlike colours.
// The result does not depend on which rank holds which mark.
//
// Time is linear in the marks and the pixels. Memory does not grow with the
// mesh: rank 0 holds the depth buffer (125 MB at most), [MaxVectorMarks] marks
// for SVG and [MaxCurveStops] points of the curve, and any other rank holds one
// message. An SVG of more marks than that embeds the pixels instead.
package draw
