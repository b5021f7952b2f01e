package relax

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"
)

// Fingerprint identifies what the relaxation adds to the students, by its costs and not by how
// the rules were worded. docs/formats.md defines it; certificates depend on it never changing.
func (p *Relaxation) Fingerprint() string {
	hash := sha256.New()
	out := bufio.NewWriter(hash) // a hash never fails a write
	add := func(number int64) {
		_, _ = out.Write(binary.BigEndian.AppendUint64(out.AvailableBuffer(), uint64(number)))
	}
	table := func(cost func(s, t int) int64) {
		for s := range p.Slots() {
			for t := range p.Slots() {
				add(cost(s, t))
			}
		}
	}
	table(p.Each)
	table(p.UsualPair().Fixed)
	for e := range p.Graph.Len() {
		stands := e
		if p.Stands != nil {
			stands = p.Stands[e]
		}
		add(int64(stands))
		for t := range p.Slots() {
			add(p.Place(e, t))
		}
	}
	add(int64(len(p.links)))
	for _, ends := range p.Linked() {
		add(int64(ends[0]))
		add(int64(ends[1]))
		table(p.Pair(ends[0], ends[1]).Fixed)
	}
	for _, load := range p.Loads {
		add(load.Weight)
		for _, number := range slices.Concat(load.Size, load.Limit) {
			add(int64(number))
		}
	}
	_ = out.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}
