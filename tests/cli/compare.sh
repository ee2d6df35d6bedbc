#!/bin/sh
# covroute compare: rows, failures, resuming, shards, and names that must stay text.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

FAULTY=$COVROUTE_SOURCE/tests/cli/faulty_solver.sh
export FAULTY

# star FILE SPOKE: three terminals around a hub, and a fifth vertex that only a spanning tree needs.
star() {
    printf '%s\n' 'SECTION Graph' 'Nodes 5' 'Edges 4' "E 1 4 $2" "E 2 4 $2" "E 3 4 $2" 'E 4 5 1' END \
        'SECTION Terminals' 'Terminals 3' 'T 1' 'T 2' 'T 3' END EOF >"$1"
}
timeless() {
    sed 's/,[0-9.]*$//' "$1"
}
# has FILE ROW...: each row is there, its time aside.
has() {
    timeless "$1" >rows
    shift
    for row; do expect grep -qxF -e "$row" rows; done
}
mkdir -p set/more set/.hidden
star set/a.stp 1
star set/more/b.gr 3
star set/c.stp 4
star set/.hidden/d.stp 1
echo 'not a network' >set/README

# shellcheck disable=SC2016 # the solver's shell expands it
faulty='sh "$FAULTY"'
run 0 covroute compare set --solver "$faulty none {}" --name mst --method auto --method top-down \
    -o whole.csv --markdown whole.md --latex whole.tex --profile whole.svg
expect_equal "$(head -n 1 whole.csv)" file,solver,status,cost,bound,ratio,optimal,seconds
expect_equal "$(sed 1d whole.csv | cut -d, -f1 | uniq | xargs)" "set/a.stp set/c.stp set/more/b.gr"
has whole.csv set/a.stp,mst,valid,4,3,1.333334,false set/more/b.gr,top-down,valid,9,9,1,true
expect grep -q '3/3  *0  *1.1759  *1.333334 .* mst$' "$OUT"
expect grep -q '3/3  *3  *1.0000  *1 .* auto$' "$OUT"
expect grep -q '^| set/a.stp | 3 | 4 | [0-9.]* | \*\*3\*\* |' whole.md
expect grep -qF '\texttt{set/c.stp} & 12 & 13 &' whole.tex
# On cost, mst reaches a third of the files at 13/12, two thirds at 10/9, and all at 4/3.
expect grep -qF 'd="M0 240H90.1V160.0H118.6V80.0H323.8V0.0H340"' whole.svg

run 3 covroute compare --merge whole.csv --max-ratio 1.333
run 0 covroute compare --merge whole.csv --max-ratio 4/3 --json
expect_json worst_ratio 1.333334

run 0 covroute compare set/a.stp --timeout 0.2 --solver 'sleep 600' --name hang \
    --solver 'kill -s KILL $$' --name killed --solver no-such-program --solver 'echo 1 4' \
    --solver 'echo some words here' --method spanner --method auto
has "$OUT" set/a.stp,hang,timeout,,3,,false set/a.stp,killed,crash,,3,,false \
    set/a.stp,no-such-program,crash,,3,,false 'set/a.stp,echo 1 4,invalid,,3,,false' \
    'set/a.stp,echo some words here,unreadable,,3,,false' set/a.stp,spanner,unsupported,,3,,false \
    set/a.stp,auto,valid,3,3,1,true

run 0 covroute compare "$CASES/hub-3.cov" --method primal-dual --proof optimal
expect_out ,primal-dual,valid,604,213,2.835681,false,

printf 'edge a b 1/3\ngroup g a b : p\n' >third.cov
printf 'edge a b 0.0000000125\ngroup g a b : p\n' >tiny.cov
printf 'edge a b\nnode c\ngroup g a c : p\n' >apart.cov
printf 'edge a b x\n' >broken.cov
run 2 covroute compare third.cov tiny.cov apart.cov broken.cov --solver 'echo a b' --name ab
has "$OUT" third.cov,ab,valid,1/3,1/3,1,true tiny.cov,ab,valid,0.0000000125,0.0000000125,1,true \
    apart.cov,ab,infeasible,,,,false broken.cov,ab,bad-file,,,,false
expect_err broken.cov:1:
run 0 covroute compare third.cov --solver 'echo 1 2' --solver-format pace
expect_out ,unsupported,

# The solver kills the program on the second file, and the table is then cut inside a row.
# shellcheck disable=SC2016
set -- set --solver 'echo {} >>runs; [ {} != "$FATAL" ] || kill -s "$SIGNAL" $PPID; '"$faulty none {}" \
    --name mst --method auto --method top-down -o part.csv
run 137 env FATAL=set/c.stp SIGNAL=KILL TMPDIR="$PWD" "$COVROUTE" compare "$@"
expect_equal "$(grep -c valid part.csv)" 3 "the saved rows"
printf '%s' "$(cat part.csv)" >cut.csv && mv cut.csv part.csv
run 5 env FATAL=set/more/b.gr SIGNAL=TERM "$COVROUTE" compare "$@" --resume
expect_err "add --resume"
run 0 covroute compare "$@" --resume
expect_equal "$(timeless part.csv)" "$(timeless whole.csv)" "the resumed table"
expect_equal "$(grep -c a.stp runs)" 1 "the runs on the first file"
run 2 covroute compare set --method auto -o part.csv --resume
expect_err 'has a row for "mst"'
star set/a.stp 2
run 2 covroute compare "$@" --resume
star set/a.stp 1
expect_err "the options have changed"

for shard in 1 2 3 4; do
    run 0 covroute compare "$@" --shard $shard/4
    mv part.csv shard$shard.csv
    mv part.csv.shard shard$shard.csv.shard
done
run 0 covroute compare --merge shard3.csv shard1.csv shard4.csv shard2.csv -o merged.csv
expect_equal "$(timeless merged.csv)" "$(timeless whole.csv)" "the merged table"
expect_not grep -q 'incomplete\|missing' "$OUT" "$ERR"
run 0 covroute compare --merge shard[13].* --json
expect_json complete false
expect_equal "$(cat "$ERR")" 'covroute: the table of shard 2/4 is missing'
rm shard3.csv.shard
run 0 covroute compare --merge shard3.csv shard1.csv -o merged.csv
expect_out 'incomplete: 6 of 9 rows'
# A whole run does not leave a shard's note behind to mislead.
run 0 covroute compare set/a.stp --method auto -o shard2.csv
run 0 covroute compare --merge shard2.csv --json
expect_json complete true
run 2 covroute compare --merge shard1.csv whole.csv
expect_err "give each shard once"
sed 's/,valid,4,/,valid,four,/' whole.csv >edited.csv
run 2 covroute compare --merge edited.csv
expect_err edited.csv:2:

# shellcheck disable=SC2016
for name in '=$(touch ran) `touch ran`;<b>&|_%,"'"'"'.stp' '-n 1.stp' "two
lines.stp"; do
    star "./$name" 1
    run 0 covroute compare --solver "$faulty none {}" --solver "sh -c '$faulty none \"{}\"'" \
        --name '<i>' --json -o named.csv --markdown named.md --latex named.tex --profile named.svg -- "$name"
    expect_equal "$(grep -c ',valid,4,' named.csv)" 2 "the valid rows"
    file=$(json file)
    run 0 covroute compare --merge named.csv --json
    expect_json file "$file"
    expect_not grep -q '<[bi]>' named.md named.svg
    expect_not grep -q '[^\\][$%_]' named.tex
    expect_not grep -q '^"\{0,1\}[-=]' named.csv
done
expect test ! -e ran

# pdflatex stops at a letter that it lacks.
run 0 covroute compare set/a.stp --method auto --name 'é ą漢 <<"a"' --latex named.tex
expect grep -qF '\texttt{é\ (U+0105)(U+6F22)\ <{}<{}\symbol{34}a\symbol{34}}' named.tex

# A network is an input even if only its folder is named.
cp set/c.stp kept.stp
for option in --output --markdown; do
    run 2 covroute compare set --method auto --shard 1/3 $option set/c.stp
    expect_err 'is also an input'
done
expect cmp set/c.stp kept.stp

run 2 covroute compare set
run 2 covroute compare absent --method auto
run 2 covroute compare set --method auto --method auto
run 2 covroute compare set --method auto --resume

finish
