#!/bin/sh
# Prints the man page: TEMPLATE, with the program's own help in place of @COMMANDS@.
# Usage: manpage.sh TEMPLATE PROGRAM VERSION DOCDIR
set -eu
template=$1 program=$2

# roff SECTIONS: turns those sections of a help text into roff. Its opening text is "Usage".
roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk -v wanted="^($1)\$" '
        /^Usage: / { section = "Usage"; if (section ~ wanted) print "\\fB" substr($0, 8) "\\fR"; next }
        /^(Commands|Options|Common options|Exit codes|Examples?):$/ {
            section = substr($0, 1, length($0) - 1)
            gap = 0
            if (section ~ wanted && section ~ /^Example/) { print ".PP\n" $0 "\n.RS\n.nf"; open = 1 }
            next
        }
        section !~ wanted { next }
        $0 == "" { if (section == "Usage") gap = 1; next }
        section ~ /ptions|Exit/ && /^  [^ ]/ {
            head = substr($0, 3)
            text = ""
            if (match(head, /  +/)) {
                text = substr(head, RSTART + RLENGTH)
                head = substr(head, 1, RSTART - 1)
            }
            print ".TP\n\\fB" head "\\fR" (text == "" ? "" : "\n\\&" text)
            next
        }
        { sub(/^ +/, ""); print (gap ? ".PP\n" : "") "\\&" $0; gap = 0 }
        END { if (open) print ".fi\n.RE" }'
}

reference() {
    echo '.SH COMMANDS'
    # A program that was built for another machine cannot be asked.
    if ! overview=$("$program" --help 2>/dev/null); then
        printf 'Run\n.B covroute \\-\\-help\nfor the commands and their options.\n'
        return
    fi
    for command in $(printf '%s\n' "$overview" | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p'); do
        echo ".SS $command"
        "$program" "$command" --help | roff 'Usage|Options|Examples?'
    done
    echo '.SH COMMON OPTIONS'
    printf '%s\n' "$overview" | roff 'Common options'
    echo '.SH EXIT STATUS'
    printf '%s\n' "$overview" | roff 'Exit codes'
}

sed -e '/^@COMMANDS@$/,$d' -e "s|@VERSION@|$3|" "$template"
reference
sed -e '1,/^@COMMANDS@$/d' -e "s|@DOCDIR@|$4|" "$template"
