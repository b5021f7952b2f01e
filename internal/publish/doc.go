// Package publish turns a timetable into files. A Job comes in, and any of the Outputs goes out: that table serves the
// command and the page. The rest keeps a user's files safe: it refuses to overwrite an input, makes backups, and finds
// another name for a file that is held open. Example is the problem that init writes and the page offers.
//
// It may import ettp/report, study, and what those may.
package publish
