package vector

func multiply(dst, a, b []float32, aRow, aColumn, m, n, k int) {
	for r := range m {
		for c := 0; c < n; c += Lanes {
			sum := (*[Lanes]float32)(dst[r*n+c:])
			s0, s1, s2, s3, s4, s5, s6, s7 := sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]
			for inner := range k {
				x, y := a[r*aRow+inner*aColumn], (*[Lanes]float32)(b[inner*n+c:])
				s0, s1, s2, s3 = s0+x*y[0], s1+x*y[1], s2+x*y[2], s3+x*y[3]
				s4, s5, s6, s7 = s4+x*y[4], s5+x*y[5], s6+x*y[6], s7+x*y[7]
			}
			*sum = [Lanes]float32{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}

func dots(dst, own, all []float32, members []int32, stride, blocks, depth int) {
	size := depth * Lanes
	for n, member := range members {
		for block := range blocks {
			ours, theirs := own[block*size:][:size], all[(int(member)*blocks+block)*size:][:size]
			var s0, s1, s2, s3, s4, s5, s6, s7 float32
			for at := 0; at < size; at += Lanes {
				x, y := (*[Lanes]float32)(ours[at:]), (*[Lanes]float32)(theirs[at:])
				s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
				s4, s5, s6, s7 = s4+x[4]*y[4], s5+x[5]*y[5], s6+x[6]*y[6], s7+x[7]*y[7]
			}
			*(*[Lanes]float32)(dst[n*stride+block*Lanes:]) = [Lanes]float32{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}

func mix(dst, factors, all []float32, members []int32, stride, blocks, depth int) {
	size := depth * Lanes
	for n, member := range members {
		for block := range blocks {
			sums, theirs := dst[block*size:][:size], all[(int(member)*blocks+block)*size:][:size]
			f := (*[Lanes]float32)(factors[n*stride+block*Lanes:])
			f0, f1, f2, f3, f4, f5, f6, f7 := f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]
			for at := 0; at < size; at += Lanes {
				s, y := (*[Lanes]float32)(sums[at:]), (*[Lanes]float32)(theirs[at:])
				s[0], s[1], s[2], s[3] = s[0]+f0*y[0], s[1]+f1*y[1], s[2]+f2*y[2], s[3]+f3*y[3]
				s[4], s[5], s[6], s[7] = s[4]+f4*y[4], s[5]+f5*y[5], s[6]+f6*y[6], s[7]+f7*y[7]
			}
		}
	}
}

func clip(x, dual, cost, wall []float32, weight, step, gain float32) (price float32) {
	for k := range x {
		whole := x[k] + dual[k]
		rest := min(whole, weight*cost[k]+wall[k])
		price += cost[k] * (whole - rest)
		dual[k] += step * (rest - dual[k])
		x[k] = gain * rest
	}
	return price
}

func integerDots(sums *[Panel]int64, rows, other []int32, stride int) {
	n := len(other)
	r0, r1, r2, r3 := rows[:n], rows[stride:][:n], rows[2*stride:][:n], rows[3*stride:][:n]
	var s0, s1, s2, s3 int64
	for k, entry := range other {
		x := int64(entry)
		s0, s1, s2, s3 = s0+x*int64(r0[k]), s1+x*int64(r1[k]), s2+x*int64(r2[k]), s3+x*int64(r3[k])
	}
	*sums = [Panel]int64{s0, s1, s2, s3}
}
