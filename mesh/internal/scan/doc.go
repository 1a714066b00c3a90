// Package scan reads the bytes, lines and numbers of mesh files.
//
// A [Scanner] sees a file after gzip or zstd, a byte-order mark and UTF-16 or
// UTF-32 have been undone, and takes LF, CRLF or CR as the end of a line. It
// holds a small window of the file, whatever the file's size.
//
// Errors stick. The first is kept with its file and place, and from then on the
// file seems to have ended and numbers read as zero. So a reader need not check
// each number, but every loop over a count from the file must test
// [Scanner.OK] or [Scanner.Need]:
//
//	for i := int64(0); i < count && in.Need("a node"); i++ {
//		tag, x, y, z := in.Int(), in.Float(), in.Float(), in.Float()
//		in.EndLine()
//		out.Node(tag, x, y, z)
//	}
//	return in.Err()
//
// A word, or a line that is taken whole, is limited to [MaxLine] bytes. A line
// that is read number by number may have any length.
package scan
