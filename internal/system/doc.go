// Package system is the lowest stage: what every other may use, and what knows nothing of exams.
//
//	paths     files that are written whole or not at all, and their backups
//	terminal  consoles, and text that is safe to print on one
//	phrase    plurals, short lists and percentages
//	latest    a box that holds the newest value
//
// It imports no other stage.
package system
