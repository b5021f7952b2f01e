// Package input reads users' files. Bytes come in, and an instance or a timetable goes out, with an account of the reading.
//
//	sheets      an office's sheets, as one problem
//	enrolments  which layout the enrolments have, and who takes what
//	timetables  a timetable's file
//	tabular     what those three share: files, headers, columns and rows
//	cells       workbooks and text, as typed cells
//	words       what a header means
//	when        dates, times and lengths
//	account     what was used, guessed and ignored
//	register    the exams and students so far, by id
//	benchmark   the research formats, and with itc that of ITC 2007
//
// It may import bound and what that may.
package input
