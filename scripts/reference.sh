#!/usr/bin/env bash
# Regenerates results/reference, and the table that the README takes from it.
# Run it on an idle machine.
set -euo pipefail
cd "$(dirname "$0")/.."

declare -r full=results/reference-full kept=results/reference
declare -ra files=(manifest.json runs.jsonl tables/summary.md profiles/classic-iterations.{svg,csv})

GNEPBENCH_MACHINE=reference go run ./cmd/runbench --jobs 1 --repeats 5 --overwrite --out "$full" >/dev/null

rm -rf "$kept"
mkdir -p "$kept/tables" "$kept/profiles"
for file in "${files[@]}"; do cp "$full/$file" "$kept/$file"; done
scripts/splice.sh README.md summary <"$kept/tables/summary.md"
