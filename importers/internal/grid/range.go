package grid

import (
	"strconv"
	"strings"
)

// The size of a sheet.
const (
	LastRow    = 1<<20 - 1
	LastColumn = 1<<14 - 1
)

// Range is a block of cells, counted from 0, with both ends included.
type Range struct{ Top, Left, Bottom, Right int }

// Holds reports whether a cell is in the range.
func (r Range) Holds(row, column int) bool {
	return row >= r.Top && row <= r.Bottom && column >= r.Left && column <= r.Right
}

// Meets reports whether two ranges share a cell.
func (r Range) Meets(o Range) bool {
	return r.Top <= o.Bottom && o.Top <= r.Bottom && r.Left <= o.Right && o.Left <= r.Right
}

func (r Range) String() string {
	if r.Top == r.Bottom && r.Left == r.Right {
		return Address(r.Top, r.Left)
	}
	return Address(r.Top, r.Left) + ":" + Address(r.Bottom, r.Right)
}

// ParseRange reads a reference such as B3:C7 or B3.
func ParseRange(reference string) (r Range, ok bool) {
	first, last, isBlock := strings.Cut(strings.ReplaceAll(reference, "$", ""), ":")
	if !isBlock {
		last = first
	}
	r.Top, r.Left = ParseAddress(first)
	r.Bottom, r.Right = ParseAddress(last)
	return r, min(r.Top, r.Left, r.Bottom, r.Right) >= 0
}

// ParseAddress reads the name of a cell, such as C4. A part that is missing or impossible is -1.
func ParseAddress[T string | []byte](address T) (row, column int) {
	i := 0
	for ; i < len(address) && i < 3 && address[i]&^' ' >= 'A' && address[i]&^' ' <= 'Z'; i++ {
		column = 26*column + int(address[i]&^' '-'A') + 1
	}
	for ; i < len(address) && row <= LastRow && address[i] >= '0' && address[i] <= '9'; i++ {
		row = 10*row + int(address[i]-'0')
	}
	if i < len(address) || row > LastRow+1 || column > LastColumn+1 {
		return -1, -1
	}
	return row - 1, column - 1
}

// Letters returns the name of a column, such as C.
func Letters(column int) string {
	if column < 0 {
		return ""
	}
	return Letters(column/26-1) + string(rune('A'+column%26))
}

// Address returns the name of a cell, such as C4, or "" where there is none.
func Address(row, column int) string {
	if row < 0 || column < 0 {
		return ""
	}
	return Letters(column) + strconv.Itoa(row+1)
}

// Joined returns the smallest range that holds two.
func (r Range) Joined(o Range) Range {
	return Range{min(r.Top, o.Top), min(r.Left, o.Left), max(r.Bottom, o.Bottom), max(r.Right, o.Right)}
}
