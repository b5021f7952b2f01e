// Package study answers what takes more than one solve or one reading. An instance comes in, and a verdict goes out.
// This package judges a timetable's file, reads a certificate's, finds a student, advises after a run that failed,
// picks the median of several runs, and reads a problem with another number of slots.
//
//	fewest  the fewest slots that work
//	sweep   what each further slot or day buys
//	axis    the upright axis of its chart, and of the report's
//
// It may import ettp/solve, input, and what those may.
package study
