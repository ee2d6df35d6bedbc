#!/bin/sh
# covroute lp: values, certificates, wording, the written model, limits and Ctrl-C.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

# expect_certified NETWORK CERT: the checker finds the cost and bound that were just reported.
expect_certified() {
    cost=$(json cost)
    bound=$(json bound)
    run 0 covroute check "$1" "$2" --json --max-ratio none
    expect_json cost "$cost"
    expect_json bound "$bound"
}

sed 1d "$CASES/expected.csv" | tr -d '\r' | while IFS=, read -r file primal_dual lp optimum; do
    run 0 covroute lp "$CASES/$file" -o lp.cert --json
    expect_json lp "${lp:-$(json bound)}"
    expect_json bound "$(json lp)"
    [ -z "$primal_dual" ] || expect_json primal_dual_bound "$primal_dual"
    lp=$(json lp)
    expect_certified "$CASES/$file" lp.cert

    run 0 covroute lp "$CASES/$file" --integer -o integer.cert --json
    expect_json lp "$lp"
    expect_json integer "${optimum:-$(json cost)}"
    expect_json directed_lp "$(json bound)"
    expect_json stopped false
    expect_certified "$CASES/$file" integer.cert
done

run 0 covroute lp "$CASES/hub-3.cov"
expect_out "primal-dual 206 <= LP 208 <= optimum <= cost"
expect_out "the integrality gap is at most"
run 3 covroute lp "$CASES/hub-3.cov" --max-ratio 1.01 -o unproved.cert
expect test -s unproved.cert
run 0 covroute lp "$CASES/hub-3.cov" --directed -o directed.cert --json
expect_json lp 213
expect_json directed true
expect grep -q '^rooted ' directed.cert

# "Proved optimal" needs the checked bound, which may be rounded up to the step of the costs.
run 0 covroute lp "$CASES/hub-3.cov" --integer --routes routes.csv
expect_out "213, proved optimal"
expect_out "primal-dual 206 <= LP 208 <= optimum 213 <= cost 213"
expect_out "213/208"
run 0 covroute audit "$CASES/hub-3.cov" routes.csv --json
expect_json cost 213
printf 'edge a b 10\nedge b c 10\nedge c a 10\ngroup g a b c : p\n' >triangle.cov
run 0 covroute lp triangle.cov --json
expect_json lp 15
expect_json optimal true
expect_json integrality_gap 4/3
run 0 covroute lp "$CASES/laminar-24.cov" --integer
expect_out "7852, optimal by a search that the checker verified"
expect_out "the certificate holds only the lower bound of 7791"
expect_out "add --proof optimal"
expect_not grep -q "proved optimal" "$OUT"
run 0 covroute lp "$CASES/laminar-24.cov" --integer --json
expect_json optimal false

echo 'edge a b' >empty.cov
run 0 covroute lp empty.cov --integer --json
expect_json lp 0
expect_json integer 0
expect_json integrality_gap 1
printf 'edge a b\nedge c d\ngroup apart a d : p\n' >apart.cov
run 4 covroute lp apart.cov --write-lp apart.lp
expect_err apart
expect_not test -e apart.lp

# A model that is not solved at once starts again from dual ascent, with the same result anywhere.
run 0 covroute generate grid --vertices 225 --demands tree --terminals 12 -o grid.cov
run 0 covroute lp grid.cov --integer --threads 1 -o one.cert --json
expect_json optimal true
expect_certified grid.cov one.cert
run 0 covroute lp grid.cov --integer --threads 3 -o three.cert
expect cmp one.cert three.cert

# glpsol_gives VALUE ARGUMENT...: glpsol agrees with VALUE on the model that `lp` writes.
glpsol_gives() {
    value=$1
    shift
    run 0 covroute lp "$@" --write-lp model.lp
    run 0 glpsol --lp model.lp -w solution
    # shellcheck disable=SC2016
    run 0 awk -v value="$value" '$1 == "s" { split(value "/1", terms, "/")
            off = $NF * terms[2] / terms[1] - 1; agrees = off < 1e-9 && off > -1e-9 }
        END { exit !agrees }' solution
}
if have_tool glpsol; then
    glpsol_gives 89045/12 "$CASES/laminar-24.cov"
    glpsol_gives 7791 "$CASES/laminar-24.cov" --directed
    glpsol_gives 9045/2 "$CASES/sunflower-24.cov"
    glpsol_gives 1901 "$CASES/general-10.cov"
    glpsol_gives 38961/110 "$CASES/exact-fractions.cov"
    glpsol_gives 20409 "$CASES/stubborn-chain.cov" --integer
fi

run 0 covroute generate grid --vertices 10000 --demands chain --groups 8 -o large.cov
run 5 covroute lp large.cov -o large.cert
expect_err "the limit is 100000 variables"
expect_err "covroute solve"
expect_not test -e large.cert

run 0 covroute generate grid --vertices 10000 --demands tree --terminals 5000 -o wide.cov
run 5 covroute lp wide.cov --write-lp wide.lp
expect_err "too large to write"
expect_not test -e wide.lp

# This one takes far longer than any test may.
run 0 covroute generate grid --vertices 900 --demands general --groups 8 -o hard.cov
run 0 covroute lp hard.cov --time-limit 0.3 -o stopped.cert --json
expect_json stopped true
expect_json lp null
expect_certified hard.cov stopped.cert
run 0 covroute lp hard.cov --integer --time-limit 0.1
expect_out "is not this LP's optimum"
expect_out "the search did not finish"
if have_tool python3; then
    run 0 python3 "$COVROUTE_SOURCE/tests/cli/terminal.py" "cut LP: round" "$COVROUTE" lp hard.cov \
        --time-limit 100 -o interrupted.cert --json
    expect_json stopped true
    expect_json lp null
    expect_err "press Ctrl-C again"
    expect_certified hard.cov interrupted.cert
fi

if have_data; then
    for known in b01=72 b07=193/2 b13=137; do
        run 0 covroute lp "$COVROUTE_DATA/steinlib/${known%=*}.stp" --json
        expect_json lp "${known#*=}"
    done
    grep '^steinlib/b' "$COVROUTE_DATA/optima.csv" | tr -d '\r' >optima
    expect_equal "$(grep -c . optima)" 18
    while IFS=, read -r file optimum _; do
        run 0 covroute lp "$COVROUTE_DATA/$file" --integer --json
        expect_json integer "$optimum"
        expect_json optimal true
    done <optima
fi

finish
