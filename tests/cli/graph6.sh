#!/bin/sh
# Reading graph6 and sparse6.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# reads LINE EDGES: the line is told by its content, and has these edges.
reads() {
    printf '%s\r\n' "$1" >graph
    run 0 covroute convert graph -o graph.cov
    expect_equal "$(awk '$1 == "edge" { printf "%s-%s ", $2, $3 }' graph.cov)" "$2" "$1"
}
# The first two are the examples of nauty's own description of the formats.
reads 'DQc' '0-2 1-3 0-4 3-4 '
reads ':Fa@x^' '0-1 0-2 1-2 5-6 '
reads '>>graph6<<A_' '0-1 '
reads '>>sparse6<<:An' '0-1 '
reads ':A_' '0-1 0-1 0-1 '
reads ':AF' '0-0 '

echo 'IheA@GUAo' >petersen.g6
echo 'group all 0 1 2 3 4 5 6 7 8 9 : data' >all.cov
run 0 covroute solve petersen.g6 --demands all.cov --json
expect_json format graph6
expect_json edges 15
expect_json cost 9

# refuses CODE TEXT MESSAGE
refuses() {
    printf '%b\n' "$2" >bad.g6
    run "$1" covroute convert bad.g6 -o bad.cov
    expect_err "$3"
}
refuses 2 'IheA@GUA' 'bad.g6:1: a graph6 line for 10 vertices has 8 characters'
refuses 2 'A`' 'bits that stand for no edge'
refuses 2 'D Q' 'only the characters from ? to ~'
refuses 2 '~?' 'ends before its count'
refuses 2 'A_\n\nBw' 'bad.g6:3: a network is one graph'
refuses 2 '&DI?AO?' 'directed'
refuses 2 ';Fa' 'incremental'
refuses 2 ':B~~~' 'past the last of 3'
refuses 5 ':~~~~~~~~' 'more than the limit'

echo 'a|b' >pair
run 0 covroute convert pair -o pair.cov --json
expect_json format edges

finish
