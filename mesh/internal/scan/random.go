package scan

import "io"

// ReaderAt returns the file for reading out of order, or nil if it is a pipe or
// has to be decoded.
func (s *Scanner) ReaderAt() io.ReaderAt {
	if file, ok := s.file.(io.ReaderAt); ok && s.size >= 0 {
		return file
	}
	return nil
}
