#!/bin/sh
# Many packet sets at a vertex of high degree, where most edges are never looked at.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# Leaf v costs v. Were the centre's moat to grow halfway each time, it would list 62,500 leaves.
awk 'BEGIN { for (v = 1; v <= 500; v++) print "edge hub", v, v "\ngroup g" v, "hub", v, ": p" v }' >star.cov
for method in primal-dual top-down auto; do
    run 0 covroute solve star.cov --method $method -o star.cert --json
    expect_json bound 125250
    expect_json cost 125250
    expect test "$(grep -c '^moat' star.cert)" -lt 10000
done

# The moats of two hubs take turns, and each must go on where it stopped.
awk 'BEGIN {
    print "edge a b 1000"
    for (v = 1; v <= 200; v++) print "edge a a" v, v "\nedge b b" v, 50 + v
    for (p = 1; p <= 8; p++) print "group g" p, "a b : p" p
}' >two.cov
run 0 covroute solve two.cov --method primal-dual --json
expect_json bound 8000

# Inner sets fill the dearest edge from its far end. The outer set then adds to it from the centre.
awk 'BEGIN {
    print "edge hub far 100\ngroup g hub far : p q"
    for (v = 1; v <= 200; v++) print "edge hub", v, 10
}' >dear.cov
certificate() {
    printf '%s\n' 'covroute-certificate 1' 'cost 200' "bound $((8 * $1 + 8))" 'route g 1'
    for packet in p p p p q q q q; do
        printf '%s\n' "family $packet" "moat 1 $1 - far"
    done
    printf '%s\n' 'family p q' 'moat 1 8 - hub' end
}
certificate 24 >full.cert
run 0 covroute check dear.cov full.cert
certificate 25 >over.cert
run 1 covroute check dear.cov over.cert
expect_out "edge 1 "

finish
