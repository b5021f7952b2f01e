// Package model says what a problem means. An ettp.Instance comes in, and primitives or plain facts about it go out.
//
// Below package ettp, which imports them:
//
//	rule       the kinds of rule, one to a file
//	primitive  the few shapes that every rule is lowered to
//	finding    violations, causes and advice, as data
//
// Above it:
//
//	lower    from an instance to primitives, and from the solver's answer back
//	seating  seating classes, the capacity of rooms, and who sits where
//	people   what a timetable means for students
//	resize   the problem with more or fewer slots
//	program  the integer program
//
// It may import ettp, the graph packages (coloring, pricing, master) and system.
package model
