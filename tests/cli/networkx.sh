#!/bin/sh
# The example wrapper for networkx's steiner_tree, under audit and under stress.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

WRAPPER=$COVROUTE_SOURCE/doc/examples/networkx_steiner.py
export WRAPPER
have_networkx || finish

# shellcheck disable=SC2016 # the solver's shell expands them
run 0 covroute stress --solver '"$PYTHON" "$WRAPPER" {}' --kind tree --count 2 --timeout 300 --json
expect_json passed 2

# SteinLib gives 218 as the optimum of b18.
if have_data; then
    "$PYTHON" "$WRAPPER" "$COVROUTE_DATA/steinlib/b18.stp" >b18.ost
    run 0 covroute audit "$COVROUTE_DATA/steinlib/b18.stp" b18.ost -o b18.cert --json
    expect_json cost "$(sed -n 's/^VALUE //p' b18.ost)"
    expect test "$(json cost)" -ge 218
    run 0 covroute check "$COVROUTE_DATA/steinlib/b18.stp" b18.cert --max-ratio 1.2
fi

finish
