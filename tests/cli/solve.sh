#!/bin/sh
# solve and check, end to end: the counterexample, the report, and the edge cases.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

hub=$CASES/hub-3.cov

# The published algorithm misses 2x here, and the program says so.
run 3 covroute solve "$hub" --method primal-dual -o hub.cert --routes hub.csv
expect_out "6 vertices, 10 edges"
expect_out "3 groups, 2 packets, laminar"
expect grep -q '^cost  *604' "$OUT"
expect grep -q '^lower bound  *206' "$OUT"
expect grep -q '^proved ratio  *2.9321$' "$OUT"
expect_out "2x is not proved"
expect_out "the optimum lies between 206 and 604"
expect test ! -s "$ERR"
expect_equal "$(head -n 1 hub.csv)" "group,from,to,edge"
expect_equal "$(grep -c '^both,' hub.csv)" 3
for certificate in hub.cert "$CASES/hub-3.cert"; do
    run 3 covroute check "$hub" "$certificate" --json
    expect_json demands laminar
    expect_json cost 604
    expect_json bound 206
    expect_json ratio 302/103
    expect_json proved false
    expect_json optimal false
    run 0 covroute check "$hub" "$certificate" --max-ratio 3
    expect_equal "$(head -n 1 "$OUT")" "verdict       proved: the cost is at most 2.9321x the optimum"
    expect_out "--max-ratio 3 holds"
done
run 0 covroute check "$hub" hub.cert --max-ratio 302/103
run 3 covroute check "$hub" hub.cert --max-ratio 2.932
run 0 covroute check "$hub" - --max-ratio none <hub.cert
expect_out "at most 2.9321x"
run 0 covroute solve - <"$hub"

# False is exit 1, unreadable is exit 2, and neither shows a figure.
sed 's/^bound 206/bound 302/' hub.cert >false.cert
run 1 covroute check "$hub" false.cert
expect_out "rejected"
expect_not grep -q "^lower bound" "$OUT"
run 1 covroute check "$hub" false.cert --json
expect_json bound null
expect_json proved false
expect_json verdict invalid
expect_err 302
run 1 covroute check "$hub" false.cert --quiet
expect_err 302
run 2 covroute check "$hub" "$hub"

# A valid certificate with no moats proves no ratio.
printf 'edge a b 5\ngroup g a b : p\n' >one.cov
printf 'covroute-certificate 1\ncost 5\nbound 0\nroute g 1\nend\n' >bare.cert
run 3 covroute check one.cov bare.cert --json
expect_json ratio null
run 0 covroute check one.cov bare.cert --max-ratio none
expect_out "no ratio claimed"

tail -n +2 "$CASES/expected.csv" | while IFS=, read -r file bound _; do
    [ -n "$bound" ] || continue
    run 0 covroute solve "$CASES/$file" --method primal-dual --max-ratio none --json -o case.cert
    expect_json bound "$bound"
    run 0 covroute check "$CASES/$file" case.cert --max-ratio none --json
    expect_json bound "$bound"
done

# solves COST TREE-EDGES LINE...: every laminar method finds this cost, and proves it optimal.
solves() {
    cost=$1 rows=$2
    shift 2
    printf '%s\n' "$@" >edge.cov
    for method in auto primal-dual top-down; do
        run 0 covroute solve edge.cov --method $method --json -o edge.cert --routes edge.csv
        expect_json cost "$cost"
        expect_json ratio 1
        expect_json optimal true
        expect_equal "$(($(wc -l <edge.csv) - 1))" "$rows" "the number of tree edges"
        run 0 covroute check edge.cov edge.cert
        if grep -q ^group edge.cov; then expect_out "proved optimal"; else expect_out "no groups"; fi
        run 0 covroute check edge.cov edge.cert --json
        expect_json optimal true
    done
}
solves 0 3 'edge a b 0' 'edge b c 0' 'edge c d 0' 'edge d a 0' 'edge a c 0' 'group g a b c d : p'
solves 2 1 'edge a b 3' 'edge b a 2' 'edge a b 2' 'group g a b : p'
solves 4 1 'edge a a 0' 'edge a b 4' 'edge b b 1' 'group g a b : p'
solves 0 0 'edge a b 4' 'group g a : p'
solves 0 0 'edge a b 4' 'group g a a : p'
solves 4 1 'edge a b 4' 'group g a b a b : p'
solves 0 0 'edge a b 4'
solves 4 1 'node alone' 'edge a b 4' 'group g a b : p'
solves 0 1 'edge a b 4' 'packet p 0' 'group g a b : p'
solves 3/10 2 'edge a b 0.1' 'edge b c 0.2' 'group g a c : p'
solves 110680464442257309693 2 'edge a b 18446744073709551615' 'edge b c 18446744073709551616' \
    'packet p 3' 'group g a c : p'

printf 'edge a b\nedge c d\ngroup fine a b : p\ngroup split b d : p\n' >apart.cov
run 4 covroute solve apart.cov -o apart.cert
expect_err '"split"'
expect_err '"b"'
expect_err '"d"'
expect test ! -e apart.cert

# What the reader had to assume is said even with --quiet.
printf 'edge caf\351 b\ngroup g caf\351 b : p\n' >latin.cov
run 0 covroute solve latin.cov --quiet
expect_err "Windows-1252"
expect test ! -s "$OUT"

# PACE's format holds one demand.
run 0 covroute solve one.cov --routes one.OST
expect_equal "$(cat one.OST)" "$(printf 'VALUE 5\na b')"
run 2 covroute solve "$hub" --routes hub.ost
expect_err "write a .csv file"

# The bytes do not depend on the threads.
for file in laminar-24 general-24; do
    for threads in 1 4; do
        run 0 covroute solve "$CASES/$file.cov" --threads $threads -o $threads.cert --routes $threads.csv
        cat "$OUT" $threads.cert $threads.csv >$threads.all
    done
    expect cmp 1.all 4.all
done

finish
