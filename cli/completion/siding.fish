# Completion of siding for fish. Where the program offers no words, file names are completed.
function __siding_words
    set -l before (commandline -opc)
    set -l current (commandline -ct)
    siding __complete -- $before[2..-1] "$current" 2>/dev/null
end
complete -c siding -f -n 'count (__siding_words) >/dev/null' -a '(__siding_words)'
