#!/bin/sh
# Output files: whole or not at all, and never in place of an input.
# shellcheck disable=SC2317 # `run` calls the functions
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

cp "$CASES/laminar-24.cov" net.cov
solve() {
    covroute solve net.cov --method primal-dual "$@"
}
no_litter() {
    expect_equal "$(find . -name '.covroute-*')" "" "the temporary files"
}
run 0 solve -o good.cert --routes good.csv

# Standard output, by either name, moves the report to standard error.
if [ "$( (echo probe >/dev/stdout) 2>&1)" = probe ]; then
    standard=/dev/stdout
else
    standard=-
    skip "/dev/stdout cannot be written as usual"
fi
for name in - $standard; do
    run 0 solve -o "$name"
    expect cmp "$OUT" good.cert
    expect_err "lower bound"
done
run 0 solve --routes - --json
expect cmp "$OUT" good.csv
expect_equal "$(json bound "$ERR")" 5833
run 0 solve -o /dev/null --routes /dev/null
expect test -c /dev/null

# Permissions and links survive.
(umask 027 && run 0 solve -o new.cert)
expect test -n "$(find new.cert -perm 640)"
echo old >private.cert
chmod 600 private.cert
mkdir links
ln -s ../private.cert links/live
ln -s ../later.cert links/dangling
run 0 solve -o links/live
run 0 solve -o links/dangling
expect test -L links/live -a -L links/dangling -a -n "$(find private.cert -perm 600)"
expect cmp private.cert good.cert
expect cmp later.cert good.cert
mkfifo fifo
cat fifo >from-fifo &
run 0 solve -o fifo
wait
expect test -p fifo
expect cmp from-fifo good.cert

# An input is refused under any name.
ln net.cov hard.cov
ln -s net.cov soft.cov
for name in net.cov ./links/../net.cov hard.cov soft.cov; do
    run 2 solve -o $name
    expect_err "is also an input"
done
run 2 covroute solve - --routes hard.cov <net.cov
expect_err "is also an input"
expect cmp net.cov "$CASES/laminar-24.cov"
echo 'group g a b : p' >demands.cov
run 2 solve --demands demands.cov -o demands.cov
expect_err "is also an input"
for pair in 'same ./same' 'private.cert links/live' '- -' "- $standard"; do
    run 2 solve -o "${pair% *}" --routes "${pair#* }"
    expect_err "two outputs"
done

# A path that cannot be written is found before the input is even read.
ln -s loop loop
for name in nowhere/x.cert links net.cov/x loop "$(printf '%05000d' 0)"; do
    run 2 covroute solve missing.cov -o "$name"
    expect_not grep -q missing.cov "$ERR"
done
if [ "$(id -u)" != 0 ]; then
    chmod 400 private.cert
    run 2 solve -o private.cert
    expect_err "Permission denied"
fi

# A failed write leaves every old file whole. The size limit stands in for a full disk.
echo old >kept.cert
(ulimit -f 1 && run 2 solve -o kept.cert)
expect_err "kept.cert: "
if [ -c /dev/full ]; then
    run 2 solve -o kept.cert --routes /dev/full
    expect_err "No space left"
    run 2 sh -c '"$@" >/dev/full' sh "$COVROUTE" solve net.cov
    expect_err "standard output"
fi
# The checker's source is written in one piece, and the cause of its failure is still known.
printf 'edge a b\ngroup g a b : p\n' >tiny.cov
(ulimit -f 8 && run 2 covroute solve tiny.cov --bundle cut)
expect_err "verify.c: cannot write: File too large"
# The pipe's one reader is gone before the program starts.
closed_pipe() (
    : <fifo &
    exec >fifo
    wait
    solve "$@"
)
run 2 closed_pipe -o kept.cert --routes -
expect_err "Broken pipe"
run 2 closed_pipe --json
expect_err "Broken pipe"
expect_equal "$(cat kept.cert)" old
run 2 sh -c '"$@" >&-' sh "$COVROUTE" solve net.cov --method primal-dual -o closed.cert
expect cmp closed.cert good.cert
no_litter

finish
