#!/bin/sh
# On every public instance with a known optimum: bound <= optimum <= cost <= 2 x bound.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

have_data || finish
sed 1d "$COVROUTE_DATA/optima.csv" | tr -d '\r' >optima
while IFS=, read -r file lower upper; do
    run 0 covroute solve "$COVROUTE_DATA/$file" --method primal-dual --threads 1 --json
    echo "$file $lower $upper $(json cost) $(json bound)" >>results
done <optima

# Bounds are whole numbers or halves, of a size that awk holds exactly.
# shellcheck disable=SC2016
run 0 awk '{ split($5 "/1", terms, "/"); bound = terms[1] / terms[2] }
    !(NF == 5 && bound <= $3 && $2 <= $4 && $4 <= 2 * bound) { print; wrong = 1 }
    END { exit wrong || NR == 0 }' results
finish
