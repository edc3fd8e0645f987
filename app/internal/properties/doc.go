// Package properties holds the tests that must pass for any plant, from the workbook through the engine to the
// document.
// They draw plants at random from a fixed seed; pass -rapid.seed and -rapid.checks to try others, or more.
package properties
