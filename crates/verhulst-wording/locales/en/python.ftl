### What only the Python package says.

python-bug = a fault in Verhulst ended the work
python-damaged-model = the stored model is damaged: { $cause }
python-chunks = { $done } of { $total } chunks
python-chunk-cancelled = a chunk was cancelled on the cluster, so there is no result: ask again

## Arguments

python-unknown-keyword = unexpected keyword { $quoted }; a parameter's value goes in Model.set({ $name }=…)
python-no-model = { $given } is no model
python-no-model-help = give a name, a path or equations
python-no-range = { $given } names no range
python-no-range-help = write {"{"}"r": (2.5, 4){"}"}
python-no-number = `{ $name }` must be a number, not { $given }
python-no-number-help = write a finite number such as 0.5
python-range-ends = the range of `{ $name }` needs two ends
python-range-ends-help = write {"{"}'{ $name }': (0, 4){"}"}
python-empty-list = the list for `{ $name }` is empty
python-empty-list-help = give at least one value
python-range-in-several = one of several models in a fit was set to a range or a list
python-range-in-several-help = write bounds={"{"}"K": (100, 900){"}"}, which applies to each model that has K

## Tables

python-no-table = a { $kind } is no table
python-no-table-help = give a path, a pandas DataFrame or a dict of columns
python-uneven-columns = the columns are not lists of one length
python-uneven-columns-help = put None where one is missing
python-unclear-index = no column holds the times, and the index may hold them or only row numbers
python-unclear-index-help = write .rename_axis("year") for times, or .reset_index(drop=True) for row numbers

## Results

python-no-entry = no { $name } among { $names }
python-no-column = no column { $name } among { $names }
python-no-file = `save` needs a file
python-no-file-help = write save("figure.pdf")
python-panels = this figure has { $count } panels
python-panels-help = give a list of as many axes
