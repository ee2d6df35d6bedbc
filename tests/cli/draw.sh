#!/bin/sh
# covroute draw: what the DOT says, and that Graphviz takes it without complaint.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

BLUE='#0072B2'
ORANGE='#E69F00'

# expect_line FILE TEXT OTHER: some line holds both.
expect_line() {
    grep -F -e "$2" "$1" >line.txt
    expect grep -qF -e "$3" line.txt
}

cat >fork.cov <<'END'
node a 0 0
node b 1 0
node c 2 1
node d 2 -1
edge a b 1/3
edge b c 1
edge b d 1
edge c d 9
edge d nowhere 1
packet heavy 8
packet light 1
group north a c : heavy
group south a d : light
END
run 0 covroute draw fork.cov -o fork.dot
expect_line fork.dot 'cost 12' 'lower bound 12'
expect_line fork.dot 'edge 1, cost 0.33334, load 9: north, south' "$BLUE:$ORANGE"
expect_line fork.dot 'edge 2, cost 1, load 8: north' "penwidth=20 color=\"$BLUE\""
expect_line fork.dot 'edge 3, cost 1, load 1: south' "penwidth=6 color=\"$ORANGE\""
expect_line fork.dot 'tooltip="a: north, south"' "style=wedged fillcolor=\"$BLUE:$ORANGE\""
expect_line fork.dot 'tooltip="nowhere"' 'pos='
run 0 covroute draw fork.cov
expect cmp "$OUT" fork.dot

run 0 covroute draw fork.cov --group south -o south.dot
expect_not grep -qF "$BLUE" south.dot
expect_line south.dot 'edge 1,' "penwidth=22 color=\"$ORANGE\""
run 2 covroute draw fork.cov --group suoth -o south.dot
expect_err 'did you mean "south"'

run 0 covroute draw fork.cov --bare -o bare.dot --json
expect_json vertices 5
expect_not grep -q 'lower bound' bare.dot

# A certificate's figures are drawn only once they are verified.
run 3 covroute draw "$CASES/hub-3.cov" "$CASES/hub-3.cert" -o hub.dot
expect_line hub.dot 'cost 604' 'proved ratio 2.933'
sed 's/^cost 604/cost 206/' "$CASES/hub-3.cert" >false.cert
run 1 covroute draw "$CASES/hub-3.cov" false.cert -o false.dot
expect_not test -e false.dot
run 2 covroute draw "$CASES/hub-3.cov" "$CASES/hub-3.cert" --bare
run 2 covroute draw fork.cov -o fork.jpeg
expect_err '.svg'

covroute generate grid --vertices 2500 --demands forest --groups 10 >large.cov
run 0 covroute draw large.cov --method top-down -o large.dot
expect_line large.dot 'routing only' "of the network's 4900 edges"
expect grep -q '3 other groups' large.dot
expect_equal "$(grep -e ' -- ' large.dot | grep -vc penwidth)" 0 "the number of unused edges"

cat >names.cov <<'END'
edge "say \"hi\"" "<b>&amp;]" 1
edge "<b>&amp;]" "back\\N\\" 2
edge "back\\N\\" "$(touch gotcha); Zürich" 1
group "<i>\\G" "say \"hi\"" "$(touch gotcha); Zürich" : "</TD>" a b c d
END
run 0 covroute draw names.cov -o names.dot
expect grep -qF 'xlabel="&lt;b&gt;&amp;amp;&#93;"' names.dot

# Graphviz missing, and Graphviz failing, leave the old picture whole.
mkdir empty broken
printf '#!/bin/sh\necho half\necho "no such font" >&2\nexit 1\n' >broken/dot
chmod +x broken/dot
echo old >kept.svg
run 2 env PATH="$PWD/empty" "$COVROUTE" draw fork.cov -o kept.svg
expect_err 'graphviz'
run 2 env PATH="$PWD/broken" "$COVROUTE" draw fork.cov -o kept.svg
expect_err 'no such font'
expect_equal "$(cat kept.svg)" old

if have_tool dot; then
    for picture in fork south bare hub large names; do
        run 0 dot -Tsvg "$picture.dot"
        expect_not grep -qi 'error\|warning' "$ERR"
    done
    run 0 covroute draw names.cov -o 'a; b.svg'
    # shellcheck disable=SC2016 # the text is literal
    for text in 'say &quot;hi&quot;' '&lt;b&gt;&amp;amp;]' "back\\N\\" ' &lt;i&gt;\G' \
        '$(touch gotcha); Zürich'; do
        expect_line 'a; b.svg' '<text' ">$text<"
    done
    expect_not test -e gotcha
    run 0 covroute draw fork.cov -o fork.PNG
    expect_equal "$(dd if=fork.PNG bs=1 skip=1 count=3 2>/dev/null)" PNG
    run 0 covroute draw fork.cov --to pdf
    expect_equal "$(dd if="$OUT" bs=1 count=4 2>/dev/null)" %PDF
fi

finish
