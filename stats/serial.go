package stats

import "math"

// batches holds the means of consecutive stretches of about equal length,
// which grow as readings come in.
type batches struct {
	all        [32]batch
	used, size int
}

type batch struct {
	n    int
	mean wide
}

func (b batch) joined(next batch) batch {
	n := b.n + next.n
	return batch{n, b.mean.add(widen(next.mean.sub(b.mean).hi * float64(next.n) / float64(n)))}
}

func (b *batches) add(next batch) {
	if b.used > 0 && b.all[b.used-1].n < b.size {
		b.all[b.used-1] = b.all[b.used-1].joined(next)
		return
	}
	if b.used == len(b.all) {
		b.used, b.size = b.used/2, 0
		for i := range b.used {
			b.all[i] = b.all[2*i].joined(b.all[2*i+1])
			b.size += b.all[i].n
		}
		b.size /= b.used
	}
	b.all[b.used] = next
	b.used++
}

// Serial tells whether readings follow each other too closely for s/√n to hold.
type Serial struct {
	Correlated, Drifting bool
	Drift                float64 // the change from the first reading to the last, along a fitted line
	// U is the standard uncertainty of the mean with the correlation allowed
	// for. It is never below s/√n, nor above s.
	U          float64
	EffectiveN float64 // (s/U)², the number of independent readings that would be worth as much
	DoF        float64 // of U
}

// Serial examines the order of the readings. It flags only what is significant
// at about 0.1 % and raises the uncertainty by a fifth or more, and nothing in
// fewer than 20 readings.
//
// U is that of a first-order autoregression, n·(1−r)/(1+r) independent readings
// for a lag-1 correlation r. Where the means of 8 to 32 long stretches scatter
// more than that explains, as with slow wandering under noise, it comes from them.
func (m *Moments) Serial() Serial {
	n := float64(m.n)
	s := Serial{U: m.SDOfMean(), EffectiveN: n, DoF: n - 1}
	if m.n < 3 || m.squares.hi == 0 {
		return s
	}
	r := min(max(m.Lag1(), 0), 1)
	s.EffectiveN = max(n*(1-r)/(1+r), 1)
	s.DoF = max(s.EffectiveN-1, 1)
	significant := r*math.Sqrt(n) > 3.1
	stretches := m.batches.all[:m.batches.used]
	// One wild reading in a short last stretch would pass for wandering.
	if last := len(stretches) - 1; last > 0 && 2*stretches[last].n < m.batches.size {
		stretches = stretches[:last]
	}
	if k := float64(len(stretches)); k >= 8 {
		between := 0.0
		for _, b := range stretches {
			between += float64(b.n) * math.Pow(b.mean.sub(m.mean).hi, 2)
		}
		ratio := between / math.Pow(m.SD(), 2)
		if ChiSquare(ratio*s.EffectiveN/n, int(k)-1, 0.001).Rejected {
			significant, s.EffectiveN, s.DoF = true, max(n*(k-1)/ratio, 1), k-1
		}
	}
	s.U = m.SD() / math.Sqrt(s.EffectiveN)
	s.Correlated = m.n >= 20 && significant && n/s.EffectiveN > 1.2*1.2

	slope := m.trend / (n * (n*n - 1) / 12)
	explained := slope * m.trend
	t := math.Sqrt(explained * (n - 2) / max(m.squares.hi-explained, 0))
	s.Drift = slope * (n - 1)
	s.Drifting = m.n >= 20 && t > 4 && explained > m.squares.hi/10
	return s
}
