### How a table was read, so that a person can check it against the file. $across if time runs
### along a row, not down a column.

reading-heading =
    { $across ->
        [true] { $count ->
            [one] { $source }: { $count } time
           *[other] { $source }: { $count } times
        }
       *[false] { $count ->
            [one] { $source }: { $count } row
           *[other] { $source }: { $count } rows
        }
    }

## The file

# $file is one of the others in this group.
reading-file =
    { $has_decimal_commas ->
        [true] { $file }, with decimal commas.
       *[false] { $file }.
    }
reading-markdown = A Markdown table in { $encoding }
reading-text = Text in { $encoding }
reading-split-text =
    { $separator ->
        [comma] Text in { $encoding }, split at commas
        [semicolon] Text in { $encoding }, split at semicolons
        [tab] Text in { $encoding }, split at tabs
        [space] Text in { $encoding }, split at spaces
       *[other] Text in { $encoding }, split at `{ $mark }`
    }
# $format is xlsx, xls or ods.
reading-sheet = Sheet `{ $sheet }` of an { $format } workbook
reading-one-of-the-sheets = Sheet `{ $sheet }` of an { $format } workbook (--sheet picks { $others })
    .python = Sheet `{ $sheet }` of an { $format } workbook (`sheet=` picks { $others })
    .page = Sheet `{ $sheet }` of an { $format } workbook (“Sheet” under “How to read” picks { $others })
reading-between-sheets = {" or "}

## Time. $place is one of the first four.

reading-time-across = Time runs across row { $row }
reading-time-by-rows = Each row is one step of time
reading-time-in = Time is in { $names }
reading-time-in-namesakes = Time is in { $count } columns named `{ $name }`
reading-time =
    { $calendar ->
        [years] { $place }, and each date counts as its year.
        [seasons] { $place }, and each season counts as the year in which it starts.
        [eras] { $place }, and era years count as Western years.
        [months] { $place }, and each month counts as a twelfth of a year.
        [decimal-years] { $place }, and dates count as years with a fraction.
       *[none] { $place }.
    }
reading-time-elapsed = { $place }, counted in { $units } since { $since }.

## Groups and filters

reading-groups = Groups are by { $names }.
reading-filtered =
    { $across ->
        [true] --where set { $count } rows or times aside.
       *[false] --where set { $count } rows aside.
    }
    .python =
        { $across ->
            [true] `where=` set { $count } rows or times aside.
           *[false] `where=` set { $count } rows aside.
        }
    .page =
        { $across ->
            [true] “Where” set { $count } rows or times aside.
           *[false] “Where” set { $count } rows aside.
        }

## What was left out

reading-left-out = Left out: { $parts }.
reading-part = { $place } ({ $reason })
# $text is what stands there in the file.
reading-quoted-part = { $place } ({ $reason }: { $text })
reading-row = row { $row }
reading-rows = rows { $first } to { $last }
reading-column = column { $column }
reading-reason =
    { $reason ->
        [title] a title
        [header] more of the header
        [note] a note
        [total] a total
        [no-time] no time
        [text] words
        [empty] empty
        [identifier] codes
        [other-time] the time again
       *[not-asked] not asked for
    }

## What is missing

reading-missing = Missing values: { $gaps }.
# $first is a place in the file.
reading-gap = { $count } in { $column } (first in { $first })
