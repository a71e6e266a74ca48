### Where a table's rows, times and groups lie. $column is a column's name, $columns a list of them,
### and $cell an address such as B3.

## No data

layout-no-numbers = there are no data: no row holds a number
layout-no-numbers-help = a table needs rows of numbers, such as a year and a count; check --separator
    .python = a table needs rows of numbers, such as a year and a count; for a file, check `separator=`
    .page = a table needs rows of numbers, such as a year and a count; check “Separator” under “How to read”
layout-no-numeric-column = there are no data: no column holds numbers
layout-no-numeric-column-help = a table needs rows of numbers under its header; check --separator and --layout
    .python = a table needs rows of numbers under its header; check `layout=`, and for a file `separator=`
    .page = a table needs rows of numbers under its header; check “Separator” and “Layout” under “How to read”
layout-no-counts = there are no data: no column holds counts
layout-no-counts-but-words = there are no data: no column holds counts, and cell { $cell } holds `{ $text }`
layout-no-counts-help = the columns are { $columns }; check --time, --by and --separator
    .python = the columns are { $columns }; check `time=` and `by=`, and for a file `separator=`
    .page = the columns are { $columns }; check “Time column”, “Group by” and “Separator” under “How to read”

## Rows

layout-lone-row = a lone row of numbers could be one series, or many at one time
layout-lone-row-help = put each count on a line of its own, or add a row of times or names above
layout-second-header = row { $row } looks like the header of a second table
# The first table lies in rows $start to $end, and the second in rows $next_start to $next_end.
layout-second-header-help = pick one with --rows { $start }..{ $end } or --rows { $next_start }..{ $next_end }
    .python = pick one with `rows=({ $start }, { $end })` or `rows=({ $next_start }, { $next_end })`
    .page = pick one: write { $start }..{ $end } or { $next_start }..{ $next_end } in “Rows” under “How to read”
layout-second-times = row { $row } looks like the times of a second table
layout-second-times-help = pick the first with --rows 1..{ $end }
    .python = pick the first with `rows=(1, { $end })`
    .page = pick the first: write 1..{ $end } in “Rows” under “How to read”
layout-note-with-number = Row { $row } (`{ $text }`) was left out as a note, though it holds a number.
layout-merged-cells = Empty cells of `{ $column }` take the value above.

## Times

layout-no-row-of-times = no row holds times
layout-no-row-of-times-help = check --layout and --time
    .python = check `layout=` and `time=`
    .page = check “Layout” and “Time column” under “How to read”
layout-times-misnamed = no row of times is named `{ $name }`
layout-times-misnamed-help = times run across this table; leave out --time, or give --layout down
    .python = times run across this table; leave out `time=`, or give `layout="down"`
    .page = times run across this table; under “How to read”, clear “Time column”, or set “Layout” to down
layout-time-is-a-group = `{ $column }` cannot both be the time and separate groups
layout-time-is-a-group-help = name different columns in --time and --by
    .python = name different columns in `time=` and `by=`
    .page = name different columns in “Time column” and “Group by” under “How to read”
layout-no-times = there are no data: no row has a time in `{ $column }`
layout-no-times-help = check --time
    .python = check `time=`
    .page = check “Time column” under “How to read”
layout-rows-without-time =
    { $count ->
        [1] Row { $row } has no time in `{ $column }`, and was left out.
       *[other] { $count } rows have no time in `{ $column }`, and were left out. The first is row { $row }.
    }
layout-several-times = Several columns are called `{ $column }`. All series use the one with cell { $cell }.
layout-time-guessed = Nothing is named as a time, so `{ $column }` was taken for it. --time names another.
    .python = Nothing is named as a time, so `{ $column }` was taken for it. `time=` names another.
    .page = Nothing is named as a time, so `{ $column }` was taken for it. “Time column” under “How to read” names another.
layout-time-is-row-order = No column looks like a time, so each row is one step. --time names one.
    .python = No column looks like a time, so each row is one step. `time=` names one.
    .page = No column looks like a time, so each row is one step. “Time column” under “How to read” names one.

## Groups

layout-time-restarts = Time starts afresh with each `{ $column }`, so each is a group. --time and --by change that.
    .python = Time starts afresh with each `{ $column }`, so each is a group. `time=` and `by=` change that.
    .page = Time starts afresh with each `{ $column }`, so each is a group. “Time column” and “Group by” under “How to read” change that.
layout-pooled-within-groups = Times repeat within groups, and rows that differ in { $columns } were pooled. Add that to --by to keep them apart.
    .python = Times repeat within groups, and rows that differ in { $columns } were pooled. Add that to `by=` to keep them apart.
    .page = Times repeat within groups, and rows that differ in { $columns } were pooled. Add that to “Group by” under “How to read” to keep them apart.
layout-grouped = Times repeat, so the rows were grouped by { $columns }. --by names other columns, and --pool takes the rows as replicates.
    .python = Times repeat, so the rows were grouped by { $columns }. `by=` names other columns, and `pool=True` takes the rows as replicates.
    .page = Times repeat, so the rows were grouped by { $columns }. Under “How to read”, “Group by” names other columns, and “Pool replicates” takes the rows as replicates.
layout-labels-pooled = All values of `{ $column }` were taken together. If it separates populations, give --by.
    .python = All values of `{ $column }` were taken together. If it separates populations, name it in `by=`.
    .page = All values of `{ $column }` were taken together. If it separates populations, name it in “Group by” under “How to read”.
# The two labels differ only in case, or in a full stop at the end.
layout-labels-alike = `{ $one }` and `{ $other }` in `{ $column }` are two groups.

## Picking rows by a value, or by a $range such as 1875..1885

layout-no-such-value = no row has `{ $value }` in `{ $column }`
# "It" is the column.
layout-no-such-value-help = it holds { $values }
layout-dashed-range-help = for a range, write `{ $low }..{ $high }`
layout-unknown-range-end = in `{ $range }`, `{ $end }` is no value of `{ $column }`
layout-unknown-range-end-help = write a number, or a cell as the file has it; `{ $column }` runs from { $least } to { $most }
layout-empty-range = nothing in `{ $column }` lies within `{ $range }`
layout-empty-range-help = `{ $column }` runs from { $least } to { $most }
layout-reversed-range-help = write the lower end first; `{ $column }` runs from { $least } to { $most }
