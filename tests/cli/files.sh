#!/bin/sh
# Files as other tools save them give the right cost, or a refusal with the option that gives it.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

cp "$CASES"/files/* .

# readable FILE...: false if one needs a library that this build lacks.
readable() {
    for file; do
        case $file in
        *.graphml | *.json | *.gz)
            if covroute convert "$file" -o - 2>&1 | grep -q "this build cannot"; then
                skip "this build cannot read $file"
                return 1
            fi
            ;;
        esac
    done
}

# costs COST NETWORK DEMANDS [OPTION...]: with options, a refusal must offer them first.
costs() {
    cost=$1 network=$2 demands=$3
    shift 3
    readable "$network" "$demands" || return 1
    if [ $# -gt 0 ]; then
        run 2 covroute solve "$network" --demands "$demands"
        expect_err "$*"
    fi
    run 0 covroute solve "$network" ${demands:+--demands "$demands"} "$@" --json --threads 1
    expect_json cost "$cost"
}

costs 12 id-column-first.csv ends-1-3.cov
expect_json columns 'from = \"from_bus\", to = \"to_bus\", cost = \"length\"; passed over \"line_id\"'
run 0 covroute solve fork.csv --demands source-column.csv
expect grep -q '^columns  *group = "group", terminals = "source", terminals = "terminals"' "$OUT"
costs 20 pandas-default-header.csv ends-0-1.cov --header yes
costs 2 pandas-default-header.csv ends-0-1.cov --header no
costs 30 count-line-three-numbers.txt ends-3-4.cov
costs 8 float-ids.csv ends-1-3.cov
costs 11/2 streets-one-named-node.graphml ends-1-3.cov
costs 5 km-column.csv ends-1-3.cov
run 2 covroute solve one-blank-cost.csv --demands ends-1-3.cov
expect_err "one-blank-cost.csv:5:"
costs 5 edge-value.gml ends-1-3.cov
costs 11 yed-edge-labels.graphml alder-cedar-dune.cov
costs 1 weight-all-one.csv ends-1-3.cov
expect_out "--cost length gives other costs"
costs 11/2 numpy-floats.edgelist ends-1-3.cov
costs 5 dimacs.gr ends-1-3.cov
run 0 covroute convert dimacs.gr -o -
expect_equal "$(grep -c ^edge "$OUT")" 9 "the count of edges"
run 2 covroute solve graphviz.dot --demands ends-1-3.cov
expect_err "Graphviz DOT"
costs 11 or-library.txt ""
costs 16 multi-level.txt ""
{ sed '$d' multi-level.txt | sed '$d' && printf '1 3 4\n1 3\n'; } >largest-first.txt
costs 16 largest-first.txt ""
costs 11 fork.csv source-column.csv
costs 10 fork.csv python-list-packets.csv
costs 11 yed-edge-labels.graphml receivers-header.csv
if costs 34 yed-edge-labels.graphml pair-demands.csv; then
    run 0 covroute audit yed-edge-labels.graphml routes-with-dicts.txt \
        --demands alder-cedar-dune.cov --json
    expect_json cost 11
fi

# The manual's refusal is the program's.
ln -s "$COVROUTE_SOURCE/doc" .
run 2 covroute solve doc/examples/lines.csv
expect grep -qxFf "$ERR" doc/formats.md

# All the faults are named at once.
printf 'a b\nb c\nx y\nz z\n' >parts.txt
printf 'group g a x c z : p\ngroup fine a b : p\ngroup h y b : p\n' >parts.cov
run 4 covroute solve parts.txt --demands parts.cov
expect_err 'group "g" falls into {"a", "c"}, {"x"}, {"z"}; group "h" falls into {"y"}, {"b"}'
awk 'BEGIN { for (i = 0; i < 500; i++) print "group g" i, "a x : p" }' >parts.cov
run 4 covroute solve parts.txt --demands parts.cov
expect_err " more such groups"

# With a network, generate's --columns is the reader's.
printf '7 1 2 5\n8 2 3 5\n9 3 4 5\n' >wide.txt
run 0 covroute generate tree wide.txt --columns skip,from,to,cost --terminals 4 -o wide.cov
costs 15 wide.cov ""

if have_tool gzip && gzip -c km-column.csv >km.gz && costs 5 km.gz ends-1-3.cov; then
    # Any input may be packed, in several members, and may come through a pipe.
    run 0 covroute solve km.gz --demands ends-1-3.cov -o km.cert
    gzip km.cert
    { sed 1q km-column.csv | gzip && sed 1d km-column.csv | gzip; } >members.gz
    run 0 covroute check - km.cert.gz --demands ends-1-3.cov <members.gz
    head -c 30 km.gz >short.gz
    run 2 covroute solve short.gz
    expect_err "cut short"
    cat km.gz km-column.csv >tail.gz
    run 2 covroute solve tail.gz
    expect_err "damaged"

    # A gigabyte of line ends.
    awk 'BEGIN { for (i = 0; i < 1048576; i++) print "" }' | gzip >bomb.gz
    for _ in 1 2 3 4 5 6 7 8 9 10; do
        cat bomb.gz bomb.gz >double.gz && mv double.gz bomb.gz
    done
    # The sanitizers cannot start under a cap.
    cap='ulimit -v 150000 2>/dev/null'
    sh -c "$cap; \"\$COVROUTE\" --version" >/dev/null 2>&1 || cap=:
    run 5 sh -c "$cap; exec \"\$COVROUTE\" solve bomb.gz"
    expect_err "200 times its size"
fi

if /usr/bin/python3 -c "import importlib.util as u; assert u.find_spec('networkx') and u.find_spec('pandas')" 2>/dev/null; then
    run 0 /usr/bin/python3 -B "$COVROUTE_SOURCE/tests/cli/savers.py"
    cp "$OUT" saved.list
    expect test "$(wc -l <saved.list)" -gt 50
    while IFS='	' read -r network demands options; do
        # shellcheck disable=SC2086 # they are several words
        costs 73/2 "$network" "$demands" $options
    done <saved.list
else
    skip "networkx or pandas is not installed"
fi

finish
