package exhaust

// lanes is the width of a vector.
const lanes = 4

// field holds a cost for each slot of each vertex from some depth on. The vertices lie side by
// side in the lanes of vectors, the last in the order first, so that a deeper field is a prefix
// of a shallower one. A block is a vector for each slot. Lanes without a vertex are zero.
type field []float64

func (n *network) newField(depth int) field {
	blocks := (len(n.order) - depth + lanes - 1) / lanes
	return make(field, blocks*n.Slots*lanes)
}

// offset is where the vertex at a depth has its first slot.
func (n *network) offset(depth int) int {
	lane := len(n.order) - 1 - depth
	return lane/lanes*n.Slots*lanes + lane%lanes
}

func (n *network) entry(f field, depth, slot int) *float64 { return &f[n.offset(depth)+slot*lanes] }

// leastSum adds up, over the vertices of b, the cheapest slot in a + b.
func leastSum(a, b field, slots int) float64 {
	if hasVectorKernels && len(b) > 0 {
		return leastSumKernel(&a[:len(b)][0], &b[0], len(b), slots)
	}
	return plainLeastSum(a, b, slots)
}

func plainLeastSum(a, b field, slots int) (sum float64) {
	for ; len(b) > 0; a, b = a[slots*lanes:], b[slots*lanes:] {
		for lane := range lanes {
			least := infinite
			for k := lane; k < slots*lanes; k += lanes {
				if cost := a[k] + b[k]; cost < least {
					least = cost
				}
			}
			sum += least
		}
	}
	return sum
}

// addFields sets sum to a + b.
func addFields(sum, a, b field) {
	if hasVectorKernels && len(sum) > 0 {
		addKernel(&sum[0], &a[:len(sum)][0], &b[:len(sum)][0], len(sum))
		return
	}
	for k := range sum {
		sum[k] = a[k] + b[k]
	}
}
