#!/bin/sh
# On every public instance with a known optimum: bound <= optimum <= cost <= 2 x bound, and the
# certificate on disk proves the same.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# at_most A B, for whole numbers and fractions of a size that awk holds exactly.
at_most() {
    awk -v a="$1/1" -v b="$2/1" 'BEGIN {
        split(a, x, "/"); split(b, y, "/"); exit !(x[1] * y[2] <= y[1] * x[2]) }'
}

have_data || finish
sed 1d "$COVROUTE_DATA/optima.csv" | tr -d '\r' >rows
while IFS=, read -r file lower upper; do
    run 0 covroute solve "$COVROUTE_DATA/$file" --method primal-dual --json -o proof.cert
    cost=$(json cost)
    bound=$(json bound)
    expect at_most "${bound:-none}" "$upper"
    expect at_most "$lower" "${cost:-0}"
    expect at_most "$cost/2" "$bound"
    run 0 covroute check "$COVROUTE_DATA/$file" proof.cert --json
    expect_equal "$(json cost) $(json bound)" "$cost $bound"
done <rows
finish
