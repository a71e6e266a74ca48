### Reading any file.

file-not-text = { $name } is not plain text
file-not-text-help = save it as UTF-8 text
file-encoding-guessed = { $name } was read as { $encoding }. If names look wrong, save it as UTF-8.
file-unreadable = cannot read { $name }: { $cause }
file-unreadable-help = check the name and folder
file-too-large = { $name } is larger than the limit of { $limit } bytes
file-too-large-help = check that this is the file you meant
