package seating

import (
	"cmp"
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
)

// Class says who may sit where. Classes are made in this file alone. ettp.Evaluate has its own test, to stay a second opinion.
type Class = primitive.Class

// OfRoom is the class of a room.
func OfRoom(in *ettp.Instance, room int) Class { return Class{Need: in.Rooms[room].For} }

// OfStudent is the class of a student.
func OfStudent(in *ettp.Instance, student int) Class { return Class{Need: in.Provisions[student].Need} }

// OfExam counts an exam's students by class. It is empty if the exam needs no room.
func OfExam(in *ettp.Instance, exam int) map[Class]int {
	classes := map[Class]int{}
	for need, students := range in.Needs(exam) {
		classes[Class{Need: need}] = students
	}
	return classes
}

// Sorted lists the classes of a count in a fixed order.
func Sorted(counts map[Class]int) []Class {
	return slices.SortedFunc(maps.Keys(counts), func(a, b Class) int { return cmp.Compare(a.Need, b.Need) })
}

// AnyPrivate reports whether some room is of a private class.
func AnyPrivate(in *ettp.Instance) bool {
	return slices.ContainsFunc(in.Rooms, func(room ettp.Room) bool { return room.For != "" })
}
