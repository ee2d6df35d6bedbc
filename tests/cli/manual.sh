#!/bin/sh
# The manual tells the truth: its console examples print what it shows, its links lead somewhere,
# and it names every option. After a change of output, `manual.sh --update` rewrites the examples.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

ln -s "$COVROUTE_SOURCE/doc" "$COVROUTE_SOURCE/tests" "$COVROUTE" .
PATH=$PWD:$PATH

# Copies a page, with the output of each `$ command` in a console block as it is now.
replay() {
    in_console=false
    while IFS= read -r line; do
        case $in_console:$line in
        false:'```console') in_console=true ;;
        true:'```') in_console=false ;;
        true:'$ '*) ;;
        true:*) continue ;;
        esac
        printf '%s\n' "$line"
        case $in_console:$line in
        true:'$ '*.svg*) have_tool dot >&2 || continue ;;
        true:'$ '*) ;;
        *) continue ;;
        esac
        run 0 sh -c "exec 2>&1; ${line#??}" </dev/null >&2
        cat "$OUT"
    done <"$1"
}

for page in README.md doc/tutorial.md doc/lp.md doc/spanner.md doc/stress.md; do
    replay "$COVROUTE_SOURCE/$page" >replayed.md
    [ "${1-}" != --update ] || cp replayed.md "$COVROUTE_SOURCE/$page"
    expect grep -q '^verdict' replayed.md
    expect diff -u "$COVROUTE_SOURCE/$page" replayed.md
done
: >"$OUT"

for page in "$COVROUTE_SOURCE/README.md" "$COVROUTE_SOURCE"/doc/*.md; do
    grep -o '\]([^):]*)' "$page" | sed 's/^](//; s/)$//' | while IFS='#' read -r file anchor; do
        target=${file:+$(dirname "$page")/$file}
        expect test -f "${target:=$page}"
        [ -n "$anchor" ] || continue
        sed -n 's/^##* //p' "$target" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-' >anchors
        expect grep -qxF -e "$anchor" anchors
    done
done

sh doc/manpage.sh doc/covroute.1.in "$COVROUTE" 1 docdir >covroute.1
sed 's/\\-/-/g; s/\\f[BIR]//g' covroute.1 >man.txt
for command in solve check lp audit spanner stress generate convert draw; do
    expect grep -qx ".SS $command" man.txt
    covroute $command --help | sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p'
done | sort -u >options
expect test -s options
while read -r option; do
    expect grep -qwF -e "$option" doc/*.md
    expect grep -qwF -e "$option" man.txt
done <options
if have_tool groff; then
    run 0 groff -man -ww -z covroute.1
    expect test ! -s "$ERR"
fi

finish
