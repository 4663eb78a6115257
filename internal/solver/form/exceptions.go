package form

// HasExceptions reports whether a separation or a listed compatibility names the leg.
func (f *Form) HasExceptions(u int) bool { return f.exceptions != nil && len(f.exceptions[u]) > 0 }
