### Finding a table of counts, and splitting its text into cells.

## Where it comes from

table-not-found = `{ $name }` is no file or example
table-not-found-help = the examples are { $examples }
table-unequal-columns = the columns differ in length: `{ $first }` has { $rows }, and `{ $other }` has { $length }
table-unequal-columns-help = mark each gap as missing, so that every column has a cell in every row
    .python = put None where a value is missing
table-columns-have-no-sheets = this is a set of columns, which has no sheets
table-no-sheets-help = leave out --sheet
    .python = leave out `sheet=`
    .page = clear “Sheet” under “How to read”
