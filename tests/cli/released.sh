#!/bin/sh
# What release 1.0.0 wrote, and a program written for it, go on working. Set $COVROUTE_RELEASED to
# that release's program to have it check today's certificates too.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

released=$COVROUTE_SOURCE/tests/released

# CASE.METHOD.cert comes from `solve --method METHOD`, from `lp`, or from `lp --directed`.
for certificate in "$released"/certificates/*.cert; do
    name=$(basename "$certificate")
    network=$CASES/${name%%.*}.cov
    run 0 covroute check "$network" "$certificate" --max-ratio none --json
    expect_json cost "$(sed -n 's/^cost //p' "$certificate")"
    expect_json bound "$(sed -n 's/^bound //p' "$certificate")"

    method=${name#*.}
    case ${method%.cert} in
    lp) set -- lp ;;
    directed) set -- lp --directed ;;
    *) set -- solve --method "${method%.cert}" ;;
    esac
    run 0 covroute "$@" "$network" --max-ratio none -o today.cert
    expect_equal "$(head -n 1 today.cert)" "covroute-certificate 1" "the first line"
    if [ -n "${COVROUTE_RELEASED:-}" ]; then
        run 0 "$COVROUTE_RELEASED" check "$network" today.cert --max-ratio none
    fi
done

libraries=${COVROUTE_BUILD:-}/.libs
if [ ! -e "$libraries/libcovroute.so" ]; then
    skip "there is no shared library"
    finish
fi

# shellcheck disable=SC2086 # this variable holds several words
run 0 $COVROUTE_CC -D_XOPEN_SOURCE=700 -I"$COVROUTE_SOURCE" "$released/program.c" \
    "$libraries/libcovroute.so.1" -o program
run 0 env LD_LIBRARY_PATH="$libraries" ./program "$CASES/hub-3.cov"
expect diff "$released/program.out" "$OUT"

# A program that is linked already asks for these versions. A later function has a later one.
if have_tool nm; then
    grep -o 'covroute_[a-z_]*(' "$released/covroute.h" | tr -d '(' | sort >declared
    nm -D --defined-only "$libraries/libcovroute.so.1" | sed -n 's/.* \(.*\)@@COVROUTE_1\.0$/\1/p' |
        sort >exported
    expect test -s declared
    expect diff declared exported
fi

finish
