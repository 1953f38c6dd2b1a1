#!/bin/sh
# Holds the includes under the current folder to docs/architecture.md: each points to a lower
# layer, no two folders include each other, and only common/os includes the system's own headers.
# Code above the operator reaches into no machine's fields.
set -eu

# From the bottom up. Those joined by a comma are of one rank, and do not know each other.
LAYERS='emu common/include common/base common/os common/text,common/picture
    common/tape,common/disk common/formats common/roms common/dos common/operator common/jobs common/api common/cli
    taptool,fastload,d64tool,gcr,boot,cbmrun'
ISO_C='assert ctype errno float inttypes limits locale math setjmp stdalign stdarg stdatomic stdbool
    stddef stdint stdio stdlib stdnoreturn string time wchar'
LIBRARIES='archive archive_entry png sndfile zlib'

includes() {
    # shellcheck disable=SC2046 # one word for each folder
    find $(echo "$LAYERS" | tr , ' ') -name '*.[ch]' -exec grep -Hn '^ *# *include' {} + 2>/dev/null |
        sed -E 's/: *# *include *(["<])([^">]*).*/ \1 \2/; s/< breadbin\//" common\/include\/breadbin\//' |
        sort -u
}

faults() {
    includes | LAYERS=$LAYERS ISO_C=$ISO_C LIBRARIES=$LIBRARIES awk '
    function layer(path, parts) {
        split(path, parts, "/")
        return parts[1] == "common" ? parts[1] "/" parts[2] : parts[1]
    }
    BEGIN {
        for (i = split(ENVIRON["LAYERS"], ranks); i > 0; i--)
            for (j = split(ranks[i], names, ","); j > 0; j--) rank[names[j]] = i
        for (i = split(ENVIRON["ISO_C"], names); i > 0; i--) iso[names[i] ".h"]
        for (i = split(ENVIRON["LIBRARIES"], names); i > 0; i--) library[names[i] ".h"]
    }
    { from = layer($1); to = layer($3) }
    $2 == "<" && !($3 in iso) && from != "common/os" && (from == "emu" || !($3 in library)) {
        print $1 ": <" $3 "> is not ISO C, and belongs in common/os"
    }
    $2 == "\"" && $3 ~ /\// && from != to && (!(to in rank) || rank[to] >= rank[from]) {
        print $1 ": " $3 " is not in a lower layer"
    }'
    # Headers, and the folders of the jobs, must each have an order.
    for pattern in 's/^([^:]*\.h):[0-9]* " (.*)/\1 \2/p' \
        's/^(common\/jobs\/[^/]*)\/.* " (common\/jobs\/[^/]*)\/.*/\1 \2/p'; do
        { includes | sed -nE "$pattern" | tsort >/dev/null; } 2>&1 | sed 's/^tsort:/in a circle:/'
    done
    # shellcheck disable=SC2046 # one word for each folder
    find $(echo "${LAYERS#*common/operator}" | tr , ' ') -name '*.[ch]' -exec grep -HnoE \
        'computer(\.|->)(cpu|ram|options|datasette|keyboard|cia[12]|vic|sid|serial|watch)\b' {} + \
        2>/dev/null | sed 's/$/ is a field of the machine; ask common\/operator/'
}

found=$(faults)
[ -z "$found" ] || { echo "$found" >&2 && exit 1; }
