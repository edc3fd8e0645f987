// Package convert turns a book's tables into a plant and its plan, and back.
package convert
