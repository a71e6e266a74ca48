### The cells of a table, and the numbers in them. $cell is an address such as B3, $text is what the
### cell holds, and $column is its column's name.

## Where a value is. Each stands in another message, as in "is negative in cell B3".

cell-place = cell { $cell }
cell-place-row = row { $row }
cell-place-end = the end of `{ $column }`

## Faults

# $fault is a message that quotes the cell, from this file or from dates.ftl.
cell-fault = cell { $cell } of `{ $column }`: { $fault }
cell-formula = cell { $cell } holds a formula with no stored result
cell-formula-help = open the file in a spreadsheet and save it, so that its formulas are worked out
cell-not-a-number = `{ $text }` is not a number
cell-not-a-number-help = correct it, or declare it missing with --missing
    .python = correct it, or declare it missing with `missing=`
    .page = correct it, or give it as the “Missing mark” under “How to read”
cell-other-unit = `{ $text }` is in another unit than the cells before it
cell-other-unit-help = use one unit throughout
cell-ambiguous = `{ $text }` can be read in two ways

## Decimal marks. `point` and `comma` after an option are its values, and are not translated.

cell-other-mark =
    { $mark ->
       *[point] `{ $text }` is not a number with a decimal point
        [comma] `{ $text }` is not a number with a decimal comma
    }
cell-other-mark-help = use one decimal mark throughout, and check --decimal
    .python = use one decimal mark throughout, and check `decimal=`
    .page = use one decimal mark throughout, and check “Decimal” under “How to read”
# $point and $comma are the cell's value under each mark.
cell-ambiguous-mark-help = give --decimal point for { $point }, or --decimal comma for { $comma }
    .python = give `decimal="point"` for { $point }, or `decimal="comma"` for { $comma }
    .page = under “How to read”, set “Decimal” to point for { $point }, or to comma for { $comma }
# $otherwise is the cell's value under the $other mark.
cell-mark-presumed = `{ $text }` in cell { $cell } was read as { $value }. For { $otherwise }, give --decimal { $other }.
    .python = `{ $text }` in cell { $cell } was read as { $value }. For { $otherwise }, give `decimal="{ $other }"`.
    .page = `{ $text }` in cell { $cell } was read as { $value }. For { $otherwise }, set “Decimal” to { $other } under “How to read”.

## Gaps

cell-dash = The dash in cell { $cell } was read as missing. If it means none, write 0.
# $text is a spreadsheet's error, such as #DIV/0!.
cell-spreadsheet-error = Cell { $cell } holds { $text }, and was read as missing.
# $code is a number such as -999.
cell-missing-code = Cell { $cell } holds { $code }. If that marks a gap, give --missing={ $code }.
    .python = Cell { $cell } holds { $code }. If that marks a gap, give `missing={ $code }`.
    .page = Cell { $cell } holds { $code }. If that marks a gap, give it as the “Missing mark” under “How to read”.
cell-mostly-words = `{ $column }` was left out: it has numbers, but more words, such as `{ $text }` in cell { $cell }. --missing makes a word a gap.
    .python = `{ $column }` was left out: it has numbers, but more words, such as `{ $text }` in cell { $cell }. `missing=` makes a word a gap.
    .page = `{ $column }` was left out: it has numbers, but more words, such as `{ $text }` in cell { $cell }. “Missing mark” under “How to read” makes a word a gap.
