#!/usr/bin/env bash
# Prints the table of docs/merging.md: every merge of two runs that certifies within the time limit.
# Each entry is read from the check of its certificate. A row ends at its first failure.
#
# usage: benches/merging.sh SNSEARCH [TIME-LIMIT [OPTIONS OF certify...]]
set -euo pipefail
snsearch=${1:?usage: $0 SNSEARCH [TIME-LIMIT [OPTIONS OF certify...]]}
limit=${2:-60s}
options=("${@:3}")
channels=16

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

printf '| a \\ b |'
printf ' %d |' $(seq $((channels - 1)))
printf '\n| --- |'
printf ' --: |%.0s' $(seq $((channels - 1)))
printf '\n'

for ((a = 1; 2 * a <= channels; a++)); do
    cells=()
    for ((b = a; a + b <= channels; b++)); do
        SECONDS=0 code=0
        "$snsearch" certify --runs "$a,$b" --time-limit "$limit" "${options[@]}" --quiet \
            -o "$folder/proof" >/dev/null || code=$?
        # 3 is the time limit. Any other failure is no result.
        ((code == 0 || code == 3)) || exit "$code"
        seconds=$SECONDS
        claim=$("$snsearch" check --quiet "$folder/proof" | sed -n 's/^proven: .*proof: //p')
        echo "$claim, after $seconds s" >&2
        [[ $claim == *") = "* ]] || break
        cells[b]=${claim##* }
    done
    row="| **$a** |"
    for ((b = 1; b < channels; b++)); do row+=" ${cells[b]:-} |"; done
    ((${#cells[@]} == 0)) || echo "$row"
done
printf '\nEach pair had a time limit of %s.\n' "$limit"
