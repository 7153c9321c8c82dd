#!/usr/bin/env bash
# Prints a table of docs/merging.md, selection.md or depth.md: what certifies within the time limit.
# Each entry is read from the check of its certificate, by both checkers if SNSEARCH_VERIFIED is set.
# A row ends at its first failure, and the
# table at its first empty row.
set -euo pipefail
usage="usage: $0 SNSEARCH merging|median|rank|top [TIME-LIMIT [OPTIONS OF certify...]]"
snsearch=${1:?$usage}
table=${2:?$usage}
limit=${3:-60s}
options=("${@:4}")
channels=16

# For each table: its corner, its rows, the columns of a row, and the problem of a cell.
case $table in
merging)
    corner='a \ b' rows=$((channels / 2))
    columns() { seq "$1" $((channels - $1)); }
    problem() { echo --runs "$1,$2"; }
    ;;
median)
    corner='n' rows=1
    columns() { seq 3 $channels; }
    problem() { echo --n "$2" --median; }
    ;;
rank)
    corner='t \ n' rows=$((channels / 2))
    columns() { seq $(($1 > 1 ? 2 * $1 - 1 : 2)) $channels; }
    problem() { echo --n "$2" --ranks $(($2 - $1)); }
    ;;
top)
    corner='t \ n' rows=$((channels / 2))
    columns() { seq $((2 * $1)) $channels; }
    problem() { echo --n "$2" --top "$1"; }
    ;;
*) echo "$usage" >&2 && exit 2 ;;
esac

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

printf '| %s |' "$corner"
printf ' %d |' $(columns 1)
printf '\n| --- |'
printf ' --: |%.0s' $(columns 1)
printf '\n'

for row in $(seq "$rows"); do
    cells=()
    for column in $(columns "$row"); do
        SECONDS=0 code=0
        "$snsearch" certify $(problem "$row" "$column") --time-limit "$limit" "${options[@]}" \
            --quiet --force -o "$folder/proof" >/dev/null || code=$?
        # 3 is the time limit. Any other failure is no result.
        ((code == 0 || code == 3)) || exit "$code"
        seconds=$SECONDS
        claim=$("$snsearch" check --quiet "$folder/proof" | sed -n 's/^proven: .*proof: //p')
        [[ -z ${SNSEARCH_VERIFIED:-} ]] || "$snsearch" check --verified "$folder/proof" >/dev/null
        echo "$claim, after $seconds s" >&2
        [[ $claim == *") = "* ]] || break
        cells[column]=${claim##* }
    done
    ((${#cells[@]} > 0)) || break
    ((rows > 1)) && line="| **$row** |" || line="| median |"
    for column in $(columns 1); do line+=" ${cells[column]:-} |"; done
    echo "$line"
done
printf '\nEach entry had a time limit of %s.\n' "$limit"
