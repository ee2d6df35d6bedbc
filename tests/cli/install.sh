#!/bin/sh
# What `make install` gives: the program, the library, its header, and their documentation.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

[ -n "${COVROUTE_BUILD:-}" ] || { skip "this test runs under make check" && finish; }

run 0 env MAKEFLAGS= "$COVROUTE_MAKE" -C "$COVROUTE_BUILD" install DESTDIR="$PWD/root"
installed() {
    find "$PWD/root" -name "$1" ! -type d | head -n 1
}
run 0 "$(find root -path '*/bin/covroute')" solve "$(installed feeds.cov)"
expect_out "lower bound"
run 0 "$(find root -path '*/bin/covroute')" solve "$(installed feeds.cov)" --bundle bundle
# shellcheck disable=SC2086 # the variable holds several words
run 0 $COVROUTE_CC -O0 bundle/verify.c -lgmp -o verify
for checker in ./verify "$(find root -path '*/bin/covroute-verify')"; do
    run 0 "$checker" bundle/instance.cov bundle/proof.cert
    expect_out "the routing is optimal"
done
expect test -n "$(installed covroute.1)" -a -n "$(find root -path '*/completions/covroute')"
expect test -x "$(installed networkx_steiner.py)"
expect_equal "$(find root -name '*.h' | sed 's|.*/||')" covroute.h "the installed headers"

library=$(installed libcovroute.so)
if [ -z "$library" ]; then
    skip "there is no shared library"
    finish
fi

# Programs that were linked with release 1.0 ask for this name.
expect test -n "$(installed libcovroute.so.1)"

# It exports the header's functions, each with a version, and nothing else.
if have_tool nm; then
    sed '/^ *\/\{0,1\}\*/d; /^typedef/d' "$(installed covroute.h)" | grep -o 'covroute_[a-z_]*(' |
        sed 's/($/@@COVROUTE/' | sort -u >declared
    nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }' | sed 's/_1\.[0-9]*$//' |
        sort >exported
    expect test -s declared
    expect diff declared exported
fi

if have_tool pkg-config; then
    run 0 env PKG_CONFIG_PATH="$(dirname "$(installed covroute.pc)")" \
        PKG_CONFIG_SYSROOT_DIR="$PWD/root" pkg-config --cflags --libs covroute
    flags=$(cat "$OUT")
    # shellcheck disable=SC2086 # these variables hold several words
    run 0 $COVROUTE_CC "$(installed library.c)" $flags -o example
    run 0 env LD_LIBRARY_PATH="$(dirname "$library")" ./example
    expect_out "full: studio-north"
    expect_out "basic: studio-north north-south"
    expect_out "cost 55, lower bound 55: within 1% is proved"

    # shellcheck disable=SC2016 # the backquotes are Markdown's
    sed -n '/^```c$/,/^```$/{/^```/!p;}' "$(installed library.md)" >solve.c
    # shellcheck disable=SC2086 # these variables hold several words
    run 0 $COVROUTE_CC solve.c $flags -o solve
    run 0 env LD_LIBRARY_PATH="$(dirname "$library")" ./solve "$(installed feeds.cov)"
    expect_out "1584 <= optimum <= 1584"
fi

package=$(find "$PWD/root" -path '*/covroute/__init__.py')
if [ -z "$package" ]; then
    skip "configure found no Python"
elif have_networkx && can_load_library; then
    run 0 env PYTHONPATH="${package%/covroute/*}" "$PYTHON" -c 'import covroute, networkx
print(covroute.solve(networkx.cycle_graph(6), [0, 2]).routes)'
    expect_out "{'terminals': [(0, 1), (1, 2)]}"
fi

run 0 env MAKEFLAGS= "$COVROUTE_MAKE" -C "$COVROUTE_BUILD" uninstall DESTDIR="$PWD/root"
expect_equal "$(find root ! -type d)" "" "what is left"

finish
