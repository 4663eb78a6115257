#compdef siding
# Completion of siding for zsh. Where the program offers no words, file names are completed.
_siding() {
	local -a offered
	offered=(${(f)"$(siding __complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
	if (( $#offered )); then compadd -a offered; else _files; fi
}
if [[ $funcstack[1] == _siding ]]; then _siding "$@"; else compdef _siding siding; fi
