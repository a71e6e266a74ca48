### Faults in LaTeX that is pasted as a model. A command is given without its backslash.

latex-unknown-command = `\{ $command }` has no meaning in a model
latex-unknown-command-help = write it with fractions, brackets, powers, functions and Greek letters
latex-over-help = write \frac{"{a}{b}"}
latex-partial-help = a model depends on time alone: write \frac{"{dn}{dt}"}
latex-accent-help = write a plain name, such as K_1
latex-sum-help = write out its terms
latex-higher-root = only square roots are read
latex-higher-root-help = write a power: x^{"{1/3}"}
latex-log-base = only natural logs and those to base 10 are read
latex-log-base-help = write \log(x)/\log(b) for base b
latex-argument-missing = an argument is missing here
latex-argument-missing-help = write each part in braces: \frac{"{a}{b}"}, \sqrt{"{x}"}
latex-brace-unclosed-help = add `{"}"}` at its end
latex-environment-in-equation = cases and matrices are not read within an equation
latex-environment-in-equation-help = write `if(condition, a, b)` for cases, and an equation for each variable
latex-two-shapes-of-a-letter = `\{ $command }` and `\{ $other }` are both read as `{ $letter }`
latex-two-shapes-of-a-letter-help = use one of them, and another letter if they differ
latex-text-not-a-name = this text is no name
