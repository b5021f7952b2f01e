// Package study answers what takes more than one solve or one reading. An instance comes in, and a verdict goes out.
// This package judges a timetable's file, advises after a run that failed, and reads a problem with another number of slots.
//
//	fewest  the fewest slots that work
//	sweep   what each further slot or day buys
//
// It may import ettp/solve, input, and what those may.
package study
