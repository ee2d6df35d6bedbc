#!/bin/sh
# On the public benchmarks, bound <= optimum <= cost <= 2 x bound.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

have_data || finish

# Costs and optima in these files are whole, bounds are halves, and all fit a shell's 64 bits.
tail -n +2 "$COVROUTE_DATA/optima.csv" | tr -d '\r' | while IFS=, read -r file lower upper; do
    run 0 covroute solve "$COVROUTE_DATA/$file" --method primal-dual --json --threads 1
    cost=$(json cost)
    twice_bound=$((2 * $(json bound)))
    expect test "$twice_bound" -le $((2 * upper)) -a "$lower" -le "$cost" -a "$cost" -le "$twice_bound"
done

finish
