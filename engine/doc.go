// Package engine plans a plant's machines and automated guided vehicles (AGVs) together.
//
// Describe the plant in a [Plant] and call [Schedule]. To ask several questions of one plant,
// [Compile] it once and use the [Model]. [Check] verifies any plan independently of the search.
//
// Mistakes in the data, and work that cannot be planned, come back as [Problems]: each names its table,
// row and column and says what to do. The package reads no files; package importers reads workbooks.
package engine
