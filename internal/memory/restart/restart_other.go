//go:build !linux

package restart

// SpareAddresses finds no limit, since only Linux enforces one.
func SpareAddresses() (bytes int64, limited bool) { return 0, false }
