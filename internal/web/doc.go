// Package web serves the page on this computer. Requests come in, and JSON or a download goes out.
//
//	static   the front end
//	view     a session as the JSON that the page draws
//	work     the open work: its files, edits, runs and downloads
//	price    what moving an exam to each slot would cost
//	store    saved work, on disk
//	browser  scenarios for the tests
//
// It may import every other stage. Only the command imports it.
package web
