#!/usr/bin/env bats
# Verifying a collection: hashes, the journal, the table, the DAT and the report.
load common
load tapes

make_shelf() {
    mkdir shelf
    make_program game.prg 2000
    fastload encode game.prg -o shelf/1.tap
    head -c -9000 shelf/1.tap >shelf/2.tap
    cp "$SAMPLES/hello-irq.tap" shelf/3.tap
} 2>/dev/null

@test "hashes are those of the image, also of a packed one and of a recording" {
    cp "$SAMPLES/hello-irq.tap" a.tap
    gzip -k a.tap
    taptool convert a.tap --rate 22050 -o a.wav
    for name in a.tap a.tap a.wav; do
        echo "$(wc -c <$name) $(sha1sum <$name | cut -c-40) $(gzip <$name | tail -c 8 | xxd -e | cut -c 11-18)"
    done >wanted
    fastload verify --json a.tap a.tap.gz a.wav >results
    jq -r '"\(.size) \(.sha1) \(.crc32)"' results | diff - wanted
}

@test "a disk has one content_id as a D64 and as a G64, and another when a file is added" {
    d64tool format a.d64 test,01
    d64tool put a.d64 "$SAMPLES/hello.prg"
    gcrtool convert a.d64 -o a.g64
    cp a.d64 b.d64
    d64tool put b.d64 "$SAMPLES/hello.prg" --name other
    fastload verify --json a.d64 a.g64 b.d64 | jq -se 'map(.content_id) | .[0] == .[1] and .[0] != .[2]'
}

@test "a journal gives the same output again, and loads only what has changed" {
    make_shelf
    for form in --json --csv -j1; do
        run -1 --separate-stderr fastload verify $form shelf
        wanted=$output
        run -1 --separate-stderr fastload verify $form --journal kept shelf
        [ "$output" = "$wanted" ]
        [ "$(wc -l <kept)" -eq 3 ]
    done
    mv shelf/1.tap moved.tap
    sed -i 's/$/\r/' kept
    fastload verify --journal kept moved.tap | grep -q '^ok  *moved.tap'
    [ "$(wc -l <kept)" -eq 3 ]
    spoil moved.tap 9000 50
    run -1 fastload verify --journal kept moved.tap
    fastload verify --journal kept --ntsc shelf/3.tap
    fastload verify --journal kept --expect "$SAMPLES/hello.prg" shelf/3.tap
    head -c 4096 /dev/zero >chargen
    fastload verify --journal kept --rom chargen=chargen shelf/3.tap
    jq -se 'length == 7 and all(.breadbin_journal == 1)' kept
}

@test "a torn or altered line of a journal is worked out again, and another file is left alone" {
    make_shelf
    run -1 --separate-stderr fastload verify -j1 --journal kept shelf
    wanted=$output
    sed -i 's/"verdict":"failed"/"verdict":"ok"/' kept
    truncate -s -20 kept
    for _ in 1 2; do
        run -1 --separate-stderr fastload verify --journal kept shelf
        [ "$output" = "$wanted" ]
        [ "$(wc -l <kept)" -eq 5 ]
    done
    run -2 fastload verify --journal shelf/3.tap shelf/1.tap
    [[ $output == *"is not a journal"* ]]
    cmp shelf/3.tap "$SAMPLES/hello-irq.tap"
}

@test "the journal keeps the pictures for a later report" {
    fastload verify --journal kept --report first.html "$SAMPLES/hello-irq.tap"
    fastload verify --journal kept --report second.html "$SAMPLES/hello-irq.tap"
    fastload verify --journal kept "$SAMPLES/hello-irq.tap"
    [ "$(wc -l <kept)" -eq 1 ]
    grep -q 'data:image/png' first.html
    cmp first.html second.html
}

@test "in the table a name stays text, and still opens" {
    names=('=1+1, "x".tap' 1942 3-4 @a.tap plain.tap)
    for name in "${names[@]}"; do cp "$SAMPLES/hello-irq.tap" "$name"; done
    fastload verify --csv "${names[@]}" >table.csv
    python3 - <<'END'
import csv, os
rows = list(csv.DictReader(open("table.csv", encoding="utf-8-sig", newline="")))
assert [row["input"] for row in rows] == ['./=1+1, "x".tap', "./1942", "./3-4", "./@a.tap", "plain.tap"]
assert all(os.path.exists(row["input"]) and row["verdict"] == "ok" and row["start_address"] == "2061" for row in rows)
END
    run -2 fastload verify --csv --json plain.tap
}

@test "the DAT is XML, with a name for each game and bad dumps marked" {
    make_shelf
    mkdir other
    gzip <shelf/3.tap >other/3.tap.gz
    mv shelf/1.tap 'shelf/<a&b>.tap'
    run -2 fastload verify --dat list.dat shelf other missing.tap
    [[ ${lines[-1]} == "fastload: 5 in "*": 3 ok, 1 failed, 1 unknown" ]]
    python3 - <<'END'
import hashlib, xml.etree.ElementTree as xml
games = xml.parse("list.dat").findall("game")
assert [game.get("name") for game in games] == ["2", "3", "_a&b_", "3~2"]
roms = [game.find("rom").attrib for game in games]
assert [(rom["name"], rom.get("status")) for rom in roms] == [("2.tap", "baddump"), ("3.tap", None), ("<a&b>.tap", None), ("3.tap", None)]
assert roms[3]["sha1"] == hashlib.sha1(open("shelf/3.tap", "rb").read()).hexdigest()
END
}

@test "an interrupted run writes its report, and ends by the signal" {
    yes "$SAMPLES/hello-irq.tap" | head -n 9999 >list || true
    fastload verify --journal kept --report report.html --files-from list >said 2>&1 &
    until [ -s kept ]; do
        kill -0 $!
        sleep 0.05
    done
    kill -TERM $!
    wait $! || ending=$?
    [ "$ending" -eq 143 ]
    grep -q '"interrupted":true' report.html
    [ "$(grep -c 'class="result"' report.html)" -eq "$(grep -c '^ok' said)" ]
    grep -q 'interrupted after' said
}

# Prints what report_page.js saw in the report.
browse() {
    local flags=(--headless --disable-gpu --no-first-run --disable-background-networking
        --disable-component-update --disable-sync "--user-data-dir=$PWD/profile")
    [ "$(id -u)" -ne 0 ] || flags+=(--no-sandbox)
    { echo '<script>' && cat "$BATS_TEST_DIRNAME/report_page.js" && echo '</script>'; } >>"$1"
    timeout 120 chromium "${flags[@]}" --dump-dom "file://$PWD/$1" 2>/dev/null |
        sed -n '/^[a-z%0-9]*:%20/s/%/\\x/gp' | while read -r line; do printf '%b\n' "$line"; done
}

@test "in a browser the report sorts, filters and opens a row, and names stay text" {
    command -v chromium || skip "needs chromium"
    make_shelf
    mv shelf/* .
    odd='</script><img src=x onerror=alert(1)>&"ü.tap'
    mkdir '<' && mv 1.tap "$odd"
    cp 3.tap 9.tap
    mv 2.tap 4.tap
    touch 10.d64
    run -2 fastload verify --report report.html 3.tap 4.tap 9.tap 10.d64 "$odd"
    diff <(browse report.html) - <<END
summary: ok3,failed1,still waiting1,unknown1,unreadable1
at first: 3.tap | 9.tap | 4.tap | 10.d64 | $odd
apart: 3.tap | 4.tap | 9.tap | 10.d64 | $odd
unreadable: 10.d64
warnings: 4.tap
duplicates: 3.tap | 9.tap
search: $odd
backwards: 10.d64 | 9.tap | 4.tap | 3.tap | $odd
worst first: 4.tap | 10.d64 | 3.tap | 9.tap | $odd
pictures: true,true,true
END
}

@test "a large report keeps its pictures in a folder, where a browser finds them" {
    mkdir shelf
    cp "$SAMPLES/hello-irq.tap" shelf/0.tap
    # The plot of random pulses is a large PNG.
    python3 - <<'END'
import random, struct
for n in range(1, 200):
    pulses = bytes(10 + byte % 90 for byte in random.Random(n).randbytes(100000))
    with open(f"shelf/{n}.tap", "wb") as tape:
        tape.write(b"C64-TAPE-RAW\1\0\0\0" + struct.pack("<I", len(pulses)) + pulses)
END
    touch shelf/empty.d64
    run -2 fastload verify --report '#1 100%.html' shelf
    [ "$(find '#1 100%_files' -name '*.png' | wc -l)" -ge 200 ]
    run -1 grep -q 'data:image/png;base64' '#1 100%.html'
    command -v chromium || skip "needs chromium"
    mv '#1 100%.html' report.html
    browse report.html | grep -x 'pictures: true,true,true'
}
