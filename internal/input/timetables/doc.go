// Package timetables reads a timetable for an instance: its slots by number, name or date, and its rooms.
package timetables
