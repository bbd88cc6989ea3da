#!/usr/bin/env bash
# splice.sh PAGE NAME replaces what stands in PAGE between the lines
# "<!-- begin NAME -->" and "<!-- end NAME -->" with its standard input.
set -euo pipefail

declare -r page="${1:?usage: splice.sh PAGE NAME}" name="${2:?usage: splice.sh PAGE NAME}"
declare -r begin="<!-- begin $name -->" end="<!-- end $name -->"

content="$(cat)"
if [[ -z "$content" ]] || ! grep -qxF "$begin" "$page" || ! grep -qxF "$end" "$page"; then
	echo "splice.sh: $page is unchanged: the input is empty, or the marks for $name are missing" >&2
	exit 1
fi
spliced="$(sed "/^$begin\$/q" "$page"; printf '\n%s\n\n' "$content"; sed -n "/^$end\$/,\$p" "$page")"
printf '%s\n' "$spliced" >"$page"
