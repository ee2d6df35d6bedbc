# shellcheck shell=bash
# Bash completion for covroute. Commands, options and choices come from the program's own help.

_covroute() {
    local program=$1 current=$2 previous=$3 commands command='' word help words=''
    COMPREPLY=()
    # Bash splits --option=value into three words.
    [[ $current == = ]] && current=
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ ${COMP_WORDS[COMP_CWORD]} == = ]] && previous=${COMP_WORDS[COMP_CWORD - 1]}

    commands=$("$program" --help 2>/dev/null |
        sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p' | tr '\n' ' ')
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -z $command && -n $word && " $commands" == *" $word "* ]] && command=$word
    done
    help=$("$program" ${command:+"$command"} --help 2>/dev/null)

    # In the help, an option's value is a NAME in capitals, or choices with | between them.
    local option='^  (-., )?(--[a-z-]+)( ([^ ]+))?' line options='' value=''
    while IFS= read -r line; do
        [[ $line =~ $option ]] || continue
        options+=" ${BASH_REMATCH[2]}"
        [[ $previous == "${BASH_REMATCH[2]}" || "$previous, " == "${BASH_REMATCH[1]}" ]] &&
            value=${BASH_REMATCH[4]}
    done <<<"$help"

    if [[ -n $value ]]; then
        for word in ${value//|/ }; do
            [[ $word == [[:lower:]]* ]] && words+=" $word"
        done
    elif [[ $current == -* ]]; then
        words=$options
    elif [[ -z $command ]]; then
        words=$commands
    fi
    # With no match, bash falls back on file names.
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _covroute covroute
