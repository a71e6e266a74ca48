### Lists, and what every fault has.

common-comma = {", "}
common-and = { $others } and { $last }
common-or = { $others } or { $last }

# Words that are already made: by an earlier release, or by a program that uses the library.
common-as-stored = { $text }

common-cancelled = cancelled
common-in-file = { $file }, { $fault }
common-at-place = line { $line }, column { $column }: { $fault }
common-with-help =
    { $fault }
    help: { $help }
common-note = note: { $text }
common-error = error
common-help = help
common-did-you-mean = did you mean `{ $name }`?
