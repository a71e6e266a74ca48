### The HTML report, around the findings.

# The tag of the language that these files are in.
report-language = en
# How an aside opens in a heading. From there on, the heading is set smaller.
report-aside-opens = {" ("}
report-column-parameter = parameter
report-column-value = value
# In place of a parameter's value.
report-varied = varied
report-figures = Figures
report-figure = Figure { $number }.
report-to-reproduce = To reproduce
report-version = With Verhulst { $version }:
report-model-text = The model's text:
