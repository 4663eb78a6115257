package planning

import (
	"fmt"
	"testing"

	"example.com/siding"
)

// The caps would never let these two ships meet. Once the first is held up for longer, the one behind must still keep
// its own distance, and not that of the one ahead.
func TestFollowingDistancesHoldBeyondTheCaps(t *testing.T) {
	closed := Setting{closeSetting, "Brunsbüttel..Kudensee,2026-05-11 04:00,2026-05-11 10:00"}
	for _, groups := range [][2]int{{1, 5}, {5, 1}} {
		list := Request{Canal: Kiel(), Instance: text("ships.csv", fmt.Sprintf("Ship,Direction,Arrival,Length (m),Group,Priority\n"+
			"Anna,east,2026-05-11 05:00,100,%d,9\nBerta,east,2026-05-11 10:00,100,%d,1\n", groups[0], groups[1]))}
		uncapped, soft, late, hard := list, list, list, list
		uncapped.Settings = []Setting{closed, {"max-stop", "none"}, {"max-wait", "none"}}
		soft.Settings, soft.SoftCaps = []Setting{closed}, true
		late.Now = "2026-05-11 10:00"
		plain, want := solved(t, uncapped, oneThread)
		for name, r := range map[string]Request{"soft caps": soft, "replanning": late} {
			_, got := solved(t, r, oneThread)
			if _, violations := plain.Check(got.Schedule); len(violations) > 0 || got.Value != want.Value {
				t.Errorf("groups %v, %s: the value is %d, want %d; broken rules: %v", groups, name, got.Value, want.Value, violations)
			}
		}

		// Berta cannot wait, so Anna must let her go first, and keep her own distance behind her.
		hard.Settings, hard.Holds = []Setting{closed}, []string{"Berta,Brunsbüttel,2026-05-11 10:00"}
		uncapped.Holds = hard.Holds
		_, want = solved(t, uncapped, oneThread)
		p, got := solved(t, hard, oneThread)
		anna := p.Instance.Jobs[0]
		if over := want.Schedule.Jobs[0].Starts[0] - anna.Release - *anna.MaxStop; got.Status != siding.Infeasible || got.Loosening.Most != over {
			t.Errorf("groups %v: %s, and the caps must give %+v, want %d", groups, got.Status, got.Loosening, over)
		}
	}
}
