#!/bin/sh
# faulty_solver.sh FAULT FILE: a Steiner tree solver for PACE files, with one fault built in.
# Without a fault it prints a minimum spanning tree, which is valid but can be far from optimal.
fault=$1
case $fault in
signal) kill -s KILL $$ ;;
status) echo "cannot cope with $2" >&2 && exit 7 ;;
hang) sleep 600 & echo $! >>pids && wait ;;
straggler) sleep 600 & echo $! >>pids && mkdir "$2.scratch" && : >"$2.scratch/litter" ;;
flood) exec yes 1 2 ;;
garbage) echo "Solving, please wait, this may take a while" && exit ;;
silent) exit ;;
large-only) [ "$(grep -c '^T ' "$2")" -lt 4 ] || exit 9 ;;
esac

sort -k4,4n "$2" | awk -v fault="$fault" '
    function root(vertex) {
        while (vertex in above)
            vertex = above[vertex]
        return vertex
    }
    $1 == "T" { terminal = $2 }
    $1 == "E" { from[++edges] = $2; to[edges] = $3; cost[edges] = $4 }
    END {
        for (i = 1; i <= edges; i++) {
            if (root(from[i]) == root(to[i]))
                continue
            above[root(from[i])] = root(to[i])
            if (fault == "drop-terminal" && (from[i] == terminal || to[i] == terminal))
                continue
            value += cost[i]
            tree = tree from[i] " " to[i] "\n"
        }
        if (fault == "invent-edge")
            tree = tree terminal " " terminal "\n"
        if (fault == "count-from-zero")
            tree = tree "0 1\n"
        printf "VALUE %d\n%s", value - (fault == "understate"), tree
    }'
