### Excel and OpenDocument workbooks.

## Files that cannot be read

# $cause is one of the messages below, or the parser's own account, in English.
workbook-unreadable = the file cannot be read as a workbook: { $cause }
workbook-unreadable-help = open it in a spreadsheet and save it as xlsx or CSV, without a password
workbook-damaged = it is damaged
workbook-binary = it is a binary workbook (xlsb)
workbook-open-tag = a tag is not closed
workbook-no-cells = it has no sheet of cells
workbook-out-of-order = the workbook's cells are out of order
workbook-out-of-order-help = open it in a spreadsheet and save it again

## Which sheet

workbook-no-sheet = there is no sheet `{ $name }`
workbook-no-sheet-help = --sheet takes { $sheets }
    .python = `sheet=` takes { $sheets }
    .page = “Sheet” takes { $sheets }
workbook-all-hidden = no sheet is visible
workbook-all-hidden-help = name one with --sheet
    .python = name one with `sheet=`
    .page = name one in “Sheet” under “How to read”
workbook-sheet-chosen = Sheet `{ $sheet }` was read. --sheet picks another: { $others }.
    .python = Sheet `{ $sheet }` was read. `sheet=` picks another: { $others }.
    .page = Sheet `{ $sheet }` was read. “Sheet” under “How to read” picks another: { $others }.
