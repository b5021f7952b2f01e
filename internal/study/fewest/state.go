package fewest

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
)

// open returns, in order, the sizes that are neither ruled out nor beaten.
func (f *finder) open() (open []int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for k, causes := range f.causes[:f.best] {
		if causes == nil {
			open = append(open, k)
		}
	}
	return open
}

// incumbent returns the best size with its solution, or the largest size and an empty one.
func (f *finder) incumbent() (int, ettp.Solution) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.best == len(f.sizes) {
		return f.best - 1, ettp.Solution{Timetable: slices.Repeat(ettp.Timetable{ettp.Unplaced}, len(f.whole.Exams))}
	}
	return f.best, f.solution
}

// found takes a valid solution of an open size.
func (f *finder) found(k int, solution ettp.Solution) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.best, f.solution = k, solution
	f.changed()
}

// refuted takes a proof that one size has no timetable.
func (f *finder) refuted(k int, causes []string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.causes[k] = causes
	if f.monotone {
		f.need(f.sizes[k]+1, causes)
	}
	f.changed()
}

// bounded takes a checked bound on the slots. Only a proof about the exams themselves can go in a certificate.
func (f *finder) bounded(p *proof.SlotProof, certifiable bool, cause string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if certifiable && (f.proof == nil || p.Needed > f.proof.Needed) {
		f.proof = p
	}
	f.need(p.Needed, []string{cause})
	f.changed()
}

func (f *finder) need(slots int, causes []string) {
	f.needed = max(f.needed, slots)
	for k, size := range f.sizes {
		if size < slots && f.causes[k] == nil {
			f.causes[k] = causes
		}
	}
}

func (f *finder) bounds() (least, most int) {
	first := slices.IndexFunc(f.causes, func(causes []string) bool { return causes == nil })
	if first >= 0 {
		least = f.sizes[first]
	}
	if f.best < len(f.sizes) {
		most = f.sizes[f.best]
	}
	return least, most
}

func (f *finder) changed() {
	least, most := f.bounds()
	if !f.whole.Dated() {
		f.needed = max(f.needed, least)
	}
	f.progress(least, most)
	if least == most {
		f.closed()
	}
}
