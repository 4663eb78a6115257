package form

// StatedLatest is the latest start as the checker of certificates knows it: without what other legs of the job imply.
func (f *Form) StatedLatest(u int) int64 {
	j := f.Legs[u].Job
	job, given, latest := &f.Jobs[j], &f.Instance.Jobs[j], int64(Infinite)
	if len(given.Legs) > 0 && given.Legs[u-job.First].Window.To != nil {
		latest = *given.Legs[u-job.First].Window.To
	}
	if u == job.First && given.MaxStop != nil {
		latest = min(latest, given.Release+*given.MaxStop)
	}
	if u == job.Last && given.MaxWait != nil {
		latest = min(latest, f.Legs[u].Alone+*given.MaxWait)
	}
	return latest
}
