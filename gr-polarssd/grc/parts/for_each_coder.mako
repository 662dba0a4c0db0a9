for _coder in ${('[self.%s]', 'self.%s', '(_ for _row in self.%s for _ in _row)')[int(ndim)] % id}:_coder
