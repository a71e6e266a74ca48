### Files that are written.

output-is-read = cannot write { $name }: it is one of the files that are read
output-read-only = cannot write { $name }: it is read-only, or not an ordinary file
output-rename-help = choose another name
output-no-format = cannot write { $name }: its ending names no format of this command
    .python = cannot write { $name }: its ending names no format of this result
output-no-format-help = end the name in { $endings }
output-exists = cannot write { $name }: it already exists
output-exists-help = choose another name, or remove it first
output-no-folder = cannot write { $name }: its folder does not exist
output-no-folder-help = create the folder first
output-not-made = cannot make the file: { $cause }
output-failed = cannot write { $name }: { $cause }

## A model that an answer makes

output-several-groups = a model file holds the estimates of one group
output-several-groups-help = choose it with --where, or write all to a .csv file
    .python = choose it with `where=`, or save all to a .csv file
    .page = download all as CSV, or drop a file that holds one group
output-no-scaled-model = no scaled model was found to write
output-natural-units = A model in natural units.
output-stands-for = { $new } stands for { $old }
output-shard = One shard of a sweep, with { $count } points
