### Requests that the explorer's server refuses.

server-other-site = the explorer answers only its own page
server-other-site-help = open http://127.0.0.1:{ $port }/
server-no-page = there is no such page
server-no-post = only /ask takes a POST
server-not-json = a request is JSON
server-not-a-request = not a request: { $cause }
server-routes-help = the routes are described in docs/explorer.md
server-too-large = a request is limited to { $mebibytes } MiB
server-too-large-help = give a larger file to the commands `data` or `fit`, in a terminal
server-broke-off = the request broke off
server-broke-off-help = send it again
server-busy = the explorer is busy with { $count } requests
server-busy-help = try again in a moment
server-bug = this request met a bug in Verhulst
server-bug-help = please report it, with the link to this page
server-out-of-time = the explorer stops work after { $seconds } s
