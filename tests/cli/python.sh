#!/bin/sh
# The Python package's tests, on the library that was just built. Arguments go to unittest.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

COVROUTE_LIBRARY=$(dirname "$COVROUTE")/.libs/libcovroute.so
PYTHONPATH=$COVROUTE_SOURCE/src/python
export COVROUTE_LIBRARY PYTHONPATH

if [ ! -e "$COVROUTE_LIBRARY" ]; then
    skip "there is no shared library"
elif have_networkx && can_load_library; then
    expect "$PYTHON" -B -m unittest discover -s "$COVROUTE_SOURCE/tests/python" "$@"
fi

finish
