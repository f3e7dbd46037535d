#!/bin/sh
# Runs the given cmocka programs on all cores, shows the output of those that fail, and counts.
set -u

printf '%s\n' "$@" | xargs -P "$(getconf _NPROCESSORS_ONLN)" -I {} \
    sh -c 'timeout 300 "$1" > "$1.log" 2>&1 < /dev/null; echo $? > "$1.status"' sh {}

passed=0
failed=0
for program in "$@"; do
    begun=$(grep -ac '^\[ RUN      \]' "$program.log")
    good=$(grep -ac '\[       OK \]' "$program.log")
    passed=$((passed + good))
    if [ "$(cat "$program.status")" != 0 ] || [ "$begun" = 0 ]; then
        echo "== $program failed with status $(cat "$program.status")"
        cat "$program.log"
        # A leak or a crash outside any test counts as one failure.
        failed=$((failed + (begun > good ? begun - good : 1)))
    fi
done
echo "unit: $passed passed, $failed failed"
[ "$failed" = 0 ]
