#!/bin/sh
# Writes the C source of embedded_files (embedded.h) for the files named.
echo '#include "emu/host/embedded.h"'
number=0
for path in "$@"; do
    number=$((number + 1))
    printf '__asm__(".pushsection .rodata\\nfile%d: .incbin \\"%s\\"\\n.byte 0\\n.popsection");\n' \
        "$number" "$path"
    printf 'extern const char file%d[];\n' "$number"
done
echo 'const EmbeddedFile embedded_files[] = {'
number=0
for path in "$@"; do
    number=$((number + 1))
    printf '    {"%s", file%d, %d},\n' "$path" "$number" "$(wc -c < "$path")"
done
echo '    {0}};'
