### The times of a table: dates, seasons and era years.

## Faults. Each follows a cell's address, and $text is what that cell holds.

dates-not-a-time = `{ $text }` is not a time
dates-not-a-time-help = a time is a number, a date such as 2024-03-31, a season such as 1994-95 or an era year such as 平成30年; --time names another column
    .python = a time is a number, a date such as 2024-03-31, a season such as 1994-95 or an era year such as 平成30年; `time=` names another column
    .page = a time is a number, a date such as 2024-03-31, a season such as 1994-95 or an era year such as 平成30年; “Time column” under “How to read” names another column
dates-mixed-forms = `{ $text }` is not written like the other times
dates-mixed-forms-help = write all times in one way
dates-impossible = `{ $text }` is no date in the calendar
dates-impossible-help = correct it, or check --dates
    .python = correct it, or check `dates=`
    .page = correct it, or check “Dates” under “How to read”
# Each order is the option's value, such as day-first, and each date is the cell read in that order.
dates-ambiguous-order-help = give --dates { $order } for { $date }, or --dates { $other_order } for { $other_date }
    .python = give `dates="{ $order }"` for { $date }, or `dates="{ $other_order }"` for { $other_date }
    .page = under “How to read”, set “Dates” to { $order } for { $date }, or to { $other_order } for { $other_date }
dates-new-era = `{ $text }` may begin a new era
dates-no-era = `{ $text }` is a year of no named era
dates-era-help = write its era, as in 令和2年
dates-new-year = `{ $text }` begins a new year
dates-new-year-help = add a column of years, or write 2024-01
dates-other-year = `{ $text }` may lie in another year
dates-other-year-help = write the dates with their years

## What was assumed

dates-two-digit-years = Years of two digits were taken to run from the 1900s into the 2000s.
dates-two-digit-seasons = Seasons of two digits were taken to start in { $year }.
dates-no-year = The dates have no year, and were taken to lie in one.
dates-from-numbers =
    { $form ->
       *[day] The numbers in `{ $column }` were read as year, month and day.
        [month] The numbers in `{ $column }` were read as year and month.
        [serial] The numbers in `{ $column }` were read as a spreadsheet's dates, counted from 1900.
        [seconds] The numbers in `{ $column }` were read as seconds since 1970.
        [milliseconds] The numbers in `{ $column }` were read as milliseconds since 1970.
    }
