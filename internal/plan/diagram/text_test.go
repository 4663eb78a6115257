package diagram

import "testing"

func TestOnlyKnownLettersHaveAnExactWidth(t *testing.T) {
	for text, want := range map[string]bool{"Brunsbüttel": true, "Ладога…": true, "MS 東京": false, "🚢": false} {
		l := label{text: text, size: labelSize}
		if width, ok := l.exactWidth(); ok != want || width > l.bounds().max.x {
			t.Errorf("%s: width %v in a room of %v, exact %v, want %v", text, width, l.bounds().max.x, ok, want)
		}
	}
}
