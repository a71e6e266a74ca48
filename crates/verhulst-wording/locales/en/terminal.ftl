### What only the command says.

terminal-stopped = stopped; no file is half written
terminal-no-threads = cannot start { $count } threads: { $cause }
terminal-standard-input = standard input
terminal-unreadable-input = cannot read standard input: { $cause }
terminal-unreadable-input-help = name a file
terminal-unwritable-output = cannot write the output: { $cause }

## Starting the explorer

terminal-serving = the explorer is at this address, for this computer only. Ctrl-C stops it
terminal-no-browser = no browser could be opened, so open the address in one yourself
terminal-serve-writes-nothing = `serve` writes no file
terminal-server-failed = cannot run the server: { $cause }
terminal-slider-start = a slider starts at one value, and `{ $name }` is given none or several
terminal-slider-start-help = write, for example, `r=3.3`
terminal-port-taken = port { $port } is taken, perhaps by another explorer
terminal-cannot-listen = cannot listen on port { $port }: { $cause }
terminal-port-help = choose another with `--port`; `--port 0` takes any free one
