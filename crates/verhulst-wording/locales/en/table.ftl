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
table-text-has-no-sheets = this is a text file, which has no sheets

## Limits

table-too-large =
    { $measure ->
       *[bytes] the table is larger than the limit of { $limit } bytes
        [line-bytes] the table is larger than the limit of { $limit } bytes in a line
        [unpacked-bytes] the table is larger than the limit of { $limit } bytes, unpacked
        [rows] the table is larger than the limit of { $limit } rows
        [ods-rows] the table is larger than the limit of { $limit } rows in ods
        [columns] the table is larger than the limit of { $limit } columns
        [cells] the table is larger than the limit of { $limit } cells
    }
table-too-large-help = save the part that you need as a file of its own
table-too-many-series = the table holds more than the limit of { $limit } series
table-too-many-series-help = keep some with --where, or name fewer columns in --by
    .python = keep some with `where=`, or name fewer columns in `by=`
    .page = keep some with “Where”, or name fewer columns in “Group by”, under “How to read”

## Encodings

table-unknown-encoding = `{ $label }` is no known encoding
table-unknown-encoding-help = --encoding takes utf-8, utf-16, shift_jis, euc-jp, latin1 and the like
    .python = `encoding=` takes "utf-8", "utf-16", "shift_jis", "euc-jp", "latin1" and the like
    .page = “Encoding” takes utf-8, utf-16, shift_jis, euc-jp, latin1 and the like
table-not-in-encoding = the file is not text in { $encoding }
table-not-text = the file is neither text nor a workbook
table-not-text-help = save it as CSV, xlsx or ods, or check --encoding
    .python = save it as CSV, xlsx or ods, or check `encoding=`
    .page = save it as CSV, xlsx or ods, or check “Encoding” under “How to read”
table-encoding-guessed = The file was read as { $encoding }. If names look wrong, give --encoding.
    .python = The file was read as { $encoding }. If names look wrong, give `encoding=`.
    .page = The file was read as { $encoding }. If names look wrong, give its “Encoding” under “How to read”.
table-markup = the file holds JSON, HTML or XML, not rows of cells
table-markup-help = save the table as CSV, xlsx or ods

## Separators and quotes

# $cause is the CSV parser's own account, in English.
table-unreadable-row = row { $row } cannot be read: { $cause }
table-unreadable-row-help = check --separator
    .python = check `separator=`
    .page = check “Separator” under “How to read”
table-open-quote = row { $row }: a quote before `{ $text }` is not closed
table-open-quote-help = close or remove the quote
table-too-few-names = row { $row } has { $names } names, but the rows below have { $cells } cells
table-too-few-names-help = put names that hold spaces in quotes, or skip a title with --rows
    .python = put names that hold spaces in quotes, or skip a title with `rows=`
    .page = put names that hold spaces in quotes, or skip a title with “Rows” under “How to read”
table-uneven-row = row { $row } has { $cells } cells where others have { $usual }
table-uneven-row-help = between spaces, write NA for a gap and put labels that hold spaces in quotes
table-extra-cell = cell { $cell } holds `{ $text }`, beyond the last column
table-extra-cell-help = a number with a comma in it needs quotes, as in "1,325"; a further column needs a name

## Finding a column by its name

# One item in a list of columns, sheets or values.
table-listed-name = `{ $name }`
table-no-column = there is no column `{ $name }`
table-no-column-help = the columns are { $columns }
table-ambiguous-column = `{ $name }` matches more than one column
table-ambiguous-column-help = name one of { $columns }
