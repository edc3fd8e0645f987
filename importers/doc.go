// Package importers reads and writes Flexplan's workbooks, and reads the text formats of public benchmark cases.
//
// [Read] gives a [Book], the workbook's tables as text. [Book.Interpret] turns them into an engine.Plant and the saved
// engine.Plan, with every mistake located by sheet and cell. [Book.WithPlan] and [Book.Bytes] write a plan back.
package importers
