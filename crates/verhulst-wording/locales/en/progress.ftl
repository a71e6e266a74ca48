### The progress bar in a terminal.

# It follows the bar. The bar fills in the arguments later, so they cannot choose a variant.
progress-runs = { $done }/{ $total } runs, { $time } left
