"""The method of "Community Preserving Lossy Compression of Social Networks", as published."""
