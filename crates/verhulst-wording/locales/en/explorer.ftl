### Questions that the explorer does not answer.

explorer-limit =
    { $what ->
        [words] the explorer's limit is { $most } words or values
        [command] the explorer's limit is { $most } bytes in a command
        [model] the explorer's limit is { $most } bytes of model text
        [pixels] the explorer's limit is { $most } pixels
        [runs] the explorer's limit is { $most } runs
        [rows] the explorer's limit is { $most } rows up to the end of a run
       *[points] the explorer's limit is { $most } points in a sweep
    }
explorer-ask-for-less-help = ask for less, or run the command in a terminal
explorer-no-example = `{ $word }` is no example, and the explorer opens no file by its name
explorer-no-example-help = drop the file on the page
explorer-not-base64 = the file is not Base64: { $cause }
explorer-not-base64-help = drop the file again
explorer-no-format = `{ $format }` is no format of this command
explorer-download-help = download it from the page
