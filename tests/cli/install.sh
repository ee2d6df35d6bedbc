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
expect test -n "$(installed covroute.1)" -a -n "$(find root -path '*/completions/covroute')"
expect_equal "$(find root -name '*.h' | sed 's|.*/||')" covroute.h "the installed headers"

library=$(installed libcovroute.so)
if [ -z "$library" ]; then
    skip "there is no shared library"
    finish
fi

# It exports the header's functions, each with a version, and nothing else.
if have_tool nm; then
    sed '/^ *\/\{0,1\}\*/d' "$(installed covroute.h)" | grep -o 'covroute_[a-z_]*(' |
        sed 's/($/@@COVROUTE_1.0/' | sort -u >declared
    nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }' | sort >exported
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
fi

run 0 env MAKEFLAGS= "$COVROUTE_MAKE" -C "$COVROUTE_BUILD" uninstall DESTDIR="$PWD/root"
expect_equal "$(find root ! -type d)" "" "what is left"

finish
