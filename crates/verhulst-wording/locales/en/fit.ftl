### Why a fit could not be made.

# A fault and its advice on one line, in a list of the fits that failed.
fit-failure = { $fault }; { $help }
