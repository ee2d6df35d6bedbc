#!/bin/sh
# Every public network loads, and solves with generated demands.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

have_data || finish

# solves NETWORK OPTION...: sets $result. The demands in demands.cov replace the network's own.
solves() {
    run 0 covroute solve "$@" --demands demands.cov --method top-down --max-ratio none --json \
        --threads 1
    result="$(json cost) $(json bound)"
}

echo '<graphml><graph/></graphml>' >probe.graphml
covroute convert probe.graphml -o probe.cov >/dev/null 2>&1 || skip "this build reads no GraphML"

for file in "$COVROUTE_DATA"/*/*.* "$COVROUTE_DATA"/*/*/*.*; do
    case $file in
    */directed.stp | */1r111.stp)
        run 2 covroute solve "$file"
        expect_err "this is a directed problem"
        ;;
    */broken-forest-c01.stp)
        run 2 covroute solve "$file"
        expect_err "states 2 terminals but lists 0"
        ;;
    *.graphml) ;;
    *)
        # optima.sh solves each of the many uniform benchmarks, so one to a folder is enough here.
        case $file in
        */pace2018/* | */steinlib/* | */forest/*) [ "${file%/*}" != "${folder:-}" ] || continue ;;
        esac
        folder=${file%/*}
        run 0 covroute generate laminar "$file" --groups 3 --terminals 3 -o demands.cov
        solves "$file"
        copy=${file%.gml}.graphml
        if [ -f "$copy" ] && [ -f probe.cov ]; then
            first=$result
            solves "$copy"
            expect_equal "$result" "$first" "the cost and bound of the GraphML copy"
        fi
        ;;
    esac
done

run 2 covroute solve "$COVROUTE_DATA/topology-zoo/Geant2012.gml" --cost km
expect_err '"UA", "MD", "BY"'

finish
