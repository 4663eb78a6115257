package cli

import (
	"compress/gzip"
	"io"

	"example.com/siding/internal/planning"
)

// isJSON reports whether an output is to hold JSON, plain or gzipped.
func (o *output) isJSON() bool { return o.format("json") == "json" || planning.IsGzippedJSON(o.name) }

// writeUnderName is write, with gzip if the name ends in .json.gz.
func (o *output) writeUnderName(content func(io.Writer) error) error {
	if !planning.IsGzippedJSON(o.name) {
		return o.write(content)
	}
	return o.write(func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		if err := content(packed); err != nil {
			return err
		}
		return packed.Close()
	})
}
