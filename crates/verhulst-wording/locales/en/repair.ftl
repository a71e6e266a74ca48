### The explorer's buttons that mend a fault in a model's text.

# $words: a piece of a model, to stand in place of the fault.
repair-replace = Write `{ $words }`
# $lines: a list of lines such as `r = 1`.
repair-give-values = Add { $lines }
