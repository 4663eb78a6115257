package cli

import (
	"bufio"
	"bytes"
	"io"
	"os"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// In the first release the preset's sidings held any number of ships. What it wrote for --canal kiel is still accepted,
// with a word on the rules under which it holds.

const firstRules = "the first release's: room in sidings is unlimited, as with --room none. Today's limits would be broken; --room canal applies them"

const firstCertificate = "SIDINGPROOF\x01" // how its certificates begin

// rules says under which rules a list is planned, where there is a choice.
func (k *canalContext) rules() string {
	if k == nil {
		return ""
	}
	return k.Canal.RoomRules()
}

// remembering returns a reader that keeps a copy of a list's schedule, so that checkAsWritten can tell its age.
func (k *canalContext) remembering(r *bufio.Reader) (_ *bufio.Reader, keep func(*model.Schedule)) {
	if k == nil {
		return r, func(*model.Schedule) {}
	}
	var file bytes.Buffer
	return bufio.NewReader(io.TeeReader(r, &file)), func(s *model.Schedule) { k.files.Store(s, file.Bytes()) }
}

// checkAsWritten is check, but judges a file of the first release by that release's rules if it needs them.
func (p *problem) checkAsWritten(s *model.Schedule) (values model.Values, violations []model.Violation, rules string) {
	values, violations = p.check(s)
	if len(violations) == 0 || p.canal == nil || p.canal.FirstRules() == nil {
		return values, violations, p.canal.rules()
	}
	data, known := p.canal.files.Load(s)
	if values, others := p.canal.FirstRules().Check(s); len(others) == 0 && known && p.canal.PredatesRoom(table.Source{Data: data.([]byte)}) {
		return values, nil, firstRules
	} else if len(others) == 0 {
		notef("only the room in sidings is exceeded: with --room none the schedule is valid")
	}
	return values, violations, p.canal.rules()
}

// provedOn returns the instance that a certificate is about.
func (p *problem) provedOn(certificate *os.File) *model.Instance {
	start := make([]byte, len(firstCertificate))
	if _, err := certificate.ReadAt(start, 0); err == nil && string(start) == firstCertificate && p.canal != nil && p.canal.FirstRules() != nil {
		return p.canal.FirstRules().Instance
	}
	return p.instance
}

// rulesOfProof says under which rules an accepted certificate holds. A bound that was proved without limits on room
// holds with them too, so only its schedule can stand in the way.
func (p *problem) rulesOfProof(s *model.Schedule) string {
	if s != nil && p.canal != nil {
		if _, violations := p.check(s); len(violations) > 0 {
			return firstRules
		}
	}
	return p.canal.rules()
}
