// Package tabular is what the readers of sheets share. A Pass goes once through some files, and keeps the account.
// A Table is a sheet with a header, whose columns a reader claims by name.
package tabular
