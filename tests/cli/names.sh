#!/bin/sh
# Users' names stay text in reports, JSON, routes and certificates.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

escape=$(printf '\033')
cat >net.cov <<EOF
edge "say \\"hi\\"" "two\\nlines" 1
edge "two\\nlines" "=1+1" 2
edge "=1+1" "<b>\$(touch hacked);\`touch hacked\`" 3
edge "<b>\$(touch hacked);\`touch hacked\`" "Zürich, %s%n\\\\" 4
group "#1: ${escape}[2J" "say \\"hi\\"" "Zürich, %s%n\\\\" : "a b" end
EOF
mv net.cov "it's$escape.cov"
run 0 covroute solve "it's$escape.cov" -o net.cert --routes net.csv
expect_out "it's\\x1b.cov"
run 0 covroute check "it's$escape.cov" net.cert --json
expect_json cost 20
run 0 covroute audit "it's$escape.cov" net.csv --json
expect_json cost 20
expect_not grep -q ',"\{0,1\}=1+1' net.csv
expect test ! -e hacked

# Messages quote names, and each stays on one line.
grep -v '^route' net.cert >false.cert
run 1 covroute check "it's$escape.cov" false.cert
expect_not grep -q "$escape" "$OUT"
run 1 covroute check "it's$escape.cov" false.cert --json
expect_not grep -q "$escape" "$OUT" "$ERR"
cp "$OUT" answers.json
printf 'node "two\\nlines"\nnode b\ngroup g "two\\nlines" b : p\n' >apart.cov
run 4 covroute solve apart.cov --json
expect_equal "$(($(wc -l <"$ERR")))" 1 "the number of lines"
cat "$OUT" >>answers.json
run 2 covroute solve "$(printf 'latin\374"\\.cov')" --json
cat "$OUT" >>answers.json
if have_tool python3; then
    run 0 python3 -c '
import json
answers = [json.loads(line) for line in open("answers.json", encoding="utf-8")]
assert "#1: " in answers[0]["findings"][0]["message"]
assert [answer["exit_code"] for answer in answers[1:]] == [4, 2]
assert "latin\ufffd" in answers[2]["error"]'
fi

finish
