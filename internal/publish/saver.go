package publish

import (
	"sync"
	"time"

	"ettp-cg/ettp/solve"
	"ettp-cg/internal/system/latest"
)

const (
	firstSaveAfter = 300 * time.Millisecond // a shorter run writes only once
	saveEvery      = time.Second
	pausePerSave   = 30 // times as long as the save took, so that saving costs about 3% of a core
)

// saver writes the best timetable so far while the search goes on.
type saver struct {
	Best    *latest.Box[solve.Snapshot]
	stopped chan struct{}
	saving  sync.WaitGroup
}

func StartSaver(out *TimetableFiles, failed func(error)) *saver {
	s := &saver{Best: latest.New[solve.Snapshot](), stopped: make(chan struct{})}
	s.saving.Go(func() { s.run(out, failed) })
	return s
}

func (s *saver) run(out *TimetableFiles, failed func(error)) {
	pause := firstSaveAfter
	told := "" // a failure that lasts is told once
	for {
		select {
		case <-s.stopped:
			return
		case <-time.After(pause):
		}
		select {
		case <-s.stopped:
			return
		case snapshot := <-s.Best.C():
			began := time.Now()
			_, err := out.Save(snapshot, false)
			if err != nil && err.Error() != told {
				told = err.Error()
				failed(err)
			}
			pause = max(saveEvery, pausePerSave*time.Since(began))
		}
	}
}

func (s *saver) Stop() {
	close(s.stopped)
	s.saving.Wait()
}
