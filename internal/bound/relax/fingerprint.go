package relax

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// Fingerprint identifies what the problem adds to the students, by its costs and not by how
// the rules were worded. docs/formats.md defines it; certificates depend on it never changing.
func (p *Relaxation) Fingerprint() string {
	hash := sha256.New()
	var buffer []byte
	add := func(number int64) { buffer = binary.BigEndian.AppendUint64(buffer, uint64(number)) }
	flush := func() {
		hash.Write(buffer)
		buffer = buffer[:0]
	}
	table := func(cost func(s, t int) int64) {
		for s := range p.Slots() {
			for t := range p.Slots() {
				add(cost(s, t))
			}
			flush()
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
		flush()
	}
	add(int64(len(p.links)))
	for _, ends := range p.Linked() {
		add(int64(ends[0]))
		add(int64(ends[1]))
		table(p.Pair(ends[0], ends[1]).Fixed)
	}
	for _, load := range p.Loads {
		add(load.Weight)
		for _, numbers := range [][]int{load.Size, load.Limit} {
			for _, number := range numbers {
				add(int64(number))
			}
		}
	}
	flush()
	return hex.EncodeToString(hash.Sum(nil))
}
