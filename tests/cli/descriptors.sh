#!/bin/sh
# An output path that names a descriptor is written through it, and no file is replaced or made.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

cp "$CASES/hub-3.cov" net.cov
printf 'edge a b\nedge b c\ngroup g a b c : p\n' >path.cov
run 0 covroute solve net.cov -o good.cert --routes good.csv

# appends PATH CODE ARGUMENT...: given PATH last, the command adds to a log what it puts in a file.
appends() {
    path=$1 code=$2
    shift 2
    run "$code" covroute "$@" "$SCRATCH/plain"
    echo earlier >log
    before=$(ls -AR)
    {
        run "$code" covroute "$@" "$path"
        echo later >&3
    } 3>>log
    expect test -s "$SCRATCH/plain"
    expect_equal "$(cat log)" "$(echo earlier && cat "$SCRATCH/plain" && echo later)" "the log"
    expect_equal "$(ls -AR)" "$before" "the list of files"
}

mkdir links
ln -s /dev/fd/3 links/first
ln -s first links/second
for name in /dev/fd/3 /proc/self/fd/3 links/first links/second; do
    appends $name 0 solve net.cov -o
done
appends /dev/fd/3 0 solve net.cov --routes
appends /dev/fd/3 0 lp net.cov -o
appends /dev/fd/3 0 lp net.cov --write-lp
appends /dev/fd/3 0 audit net.cov good.csv -o
appends /dev/fd/3 0 spanner path.cov -o
appends /dev/fd/3 0 convert net.cov --to cov -o
appends /dev/fd/3 0 draw net.cov --to dot -o
appends /dev/fd/3 0 generate grid --vertices 9 -o
appends /dev/fd/3 0 stress --count 3 --jsonl
appends links/second 3 stress --method primal-dual --max-ratio 1 --count 20 -o

if (exec 3>log && test -e "/proc/thread-self/fd/3" && test -e /dev/fd/3 && test -d /proc/$$/fd); then
    ln -s /dev/fd links/folder
    for name in /dev//fd/./3 /dev/fd/../fd/3 links/folder/3 /proc/thread-self/fd/3 /proc/$$/fd/3; do
        appends "$name" 0 solve net.cov -o
    done
    # This shell's descriptor, which the program does not inherit.
    echo earlier >log
    run 0 sh -c '"$@" 4>&-' sh "$COVROUTE" solve net.cov -o /proc/$$/fd/4 4>>log
    expect_equal "$(cat log)" "$(echo earlier && cat good.cert)" "the log"
else
    skip "/proc does not list descriptors"
fi

# A file that has no name any more gets the output at the descriptor's own position.
mkdir empty
exec 3>empty/gone
exec 4<empty/gone
rm empty/gone
echo earlier >&3
run 0 covroute solve net.cov -o /dev/fd/3
echo later >&3
expect_equal "$(cat <&4)" "$(echo earlier && cat good.cert && echo later)" "the unlinked file"
expect_equal "$(ls -A empty)" "" "what is left"
exec 3>&- 4<&-

# A descriptor that is closed, is for reading, or leads to an input or another output is refused.
echo earlier >log
run 2 covroute solve net.cov -o /dev/fd/3
expect_err "/dev/fd/3: cannot write"
run 2 covroute solve net.cov -o /dev/fd/3 3<log
expect_err "/dev/fd/3: cannot write"
run 2 covroute solve net.cov -o /dev/fd/3 --routes links/first 3>>log
expect_err "two outputs"
expect_equal "$(cat log)" earlier "the log"
ln net.cov same.cov
run 2 covroute solve net.cov -o /dev/fd/3 3>>same.cov
expect_err "is also an input"

# A file whose name is a number is only a file.
mkdir fd
run 0 covroute solve net.cov -o fd/3 3>>log
expect cmp fd/3 good.cert

finish
