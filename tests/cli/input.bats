#!/usr/bin/env bats
# Input by content.
load common
load small_tape

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    small_tape a.tap 10
    small_tape 'side b.tap' 20
    echo hello >readme.txt
}

@test "compressed files and pipes give the plain file's result, under any name" {
    for packer in cat gzip xz 'xz --format=lzma'; do
        $packer <a.tap >packed.dat
        [ "$(survey packed.dat)" = "packed.dat 10" ]
        [ "$($packer <a.tap | survey -)" = "- 10" ]
    done
}

@test "an archive means each image in it, and a path into it means one" {
    zip -q games.zip a.tap readme.txt 'side b.tap'
    tar czf games.tgz ./a.tap readme.txt 'side b.tap'
    for archive in games.zip games.tgz; do
        [ "$(survey $archive)" = "$archive/a.tap 10"$'\n'"$archive/side b.tap 20" ]
        [ "$(survey "$archive/side b.tap")" = "$archive/side b.tap 20" ]
    done
    [ "$(survey - < <(cat games.zip) | wc -l)" -eq 2 ]
    run -2 taptool info games.zip/c.tap
    [[ $output == *"games.zip/c.tap: no such member"* ]]
}

@test "archives nest, and the name that is reported opens the image again" {
    mkdir 'Spiele für'
    gzip <a.tap >'Spiele für/a.tap.gz'
    zip -qr inner.zip 'Spiele für'
    tar cJf outer.txz inner.zip readme.txt
    name='outer.txz/inner.zip/Spiele für/a.tap.gz'
    [ "$(LC_ALL=C survey outer.txz)" = "$name 10" ]
    [ "$(survey "$name")" = "$name 10" ]
    [ "$(survey 'outer.txz/inner.zip/Spiele für/')" = "$name 10" ]
}

@test "a self-extracting zip and an old tar are found without a signature" {
    zip -q plain.zip a.tap
    cat readme.txt plain.zip >setup.exe
    zip -qA setup.exe
    tar --format=v7 -cf old.tar a.tap
    [ "$(survey setup.exe old.tar)" = $'setup.exe/a.tap 10\nold.tar/a.tap 10' ]
}

@test "a compressed disk whose first sectors are empty is not taken for a tar file" {
    head -c 174848 /dev/zero | xz >blank.d64.xz
    gcrtool scan --json blank.d64.xz | jq -e '.status == 0'
}

@test "a folder gives its images in name order, and does not follow a loop of links" {
    mkdir -p shelf/deep
    cp a.tap shelf/z.tap
    cp readme.txt shelf
    zip -q shelf/deep/b.zip 'side b.tap'
    ln -s .. shelf/deep/up
    mkfifo shelf/pipe
    [ "$(survey shelf)" = $'shelf/deep/b.zip/side b.tap 20\nshelf/z.tap 10' ]
}

@test "finding no image, or several where one is wanted, is an error that helps" {
    zip -q text.zip readme.txt
    run -2 taptool info text.zip
    [[ $output == *"text.zip: holds no tape"* ]]
    zip -q two.zip a.tap 'side b.tap'
    run -2 taptool convert two.zip -o out.tap
    [[ $output == *"'two.zip/a.tap'"*"'two.zip/side b.tap'"* ]]
}

@test "damaged and encrypted containers are reported, and the rest goes on" {
    gzip <a.tap | head -c 25 >short.gz
    { gzip <a.tap | head -c -8 && printf '\0\0\0\0\36\0\0\0'; } >checksum.gz
    xz <a.tap | head -c 40 >short.xz
    zip -q -P secret locked.zip a.tap
    run -2 --separate-stderr survey short.gz checksum.gz short.xz locked.zip a.tap
    [ "$(grep -c ' error$' <<<"$output")" -eq 4 ]
    [ "${lines[4]}" = "a.tap 10" ]
    grep -q 'is encrypted' report.json
}

@test "gzip members are joined, and what follows the last is ignored" {
    { head -c 15 a.tap | gzip && gzip </dev/null && tail -c +16 a.tap | gzip && printf '\37\0'; } >parts.gz
    [ "$(survey parts.gz)" = "parts.gz 10" ]
}

@test "7z and ISO archives are read, and what libarchive cannot open is called that" {
    mkdir shelf
    mv a.tap 'side b.tap' readme.txt shelf
    7z a games.7z ./shelf/*
    genisoimage -quiet -J -r -o games.iso shelf
    for archive in games.7z games.iso; do
        [ "$(survey $archive | sort)" = "$archive/a.tap 10"$'\n'"$archive/side b.tap 20" ]
        [ "$(survey - < <(cat $archive) | wc -l)" -eq 2 ]
    done
    7z a -psecret -mhe locked.7z shelf
    run -2 taptool info locked.7z
    [[ $output == *password* ]]
}

# lha_member METHOD NAME: a.tap as it stands, after a header of level 0.
lha_member() {
    local crc=0 sum=0 byte header
    for byte in $(od -An -v -tu1 a.tap); do
        crc=$((crc ^ byte))
        for _ in 1 2 3 4 5 6 7 8; do crc=$((crc >> 1 ^ (crc & 1) * 0xA001)); done
    done
    header=$(printf '%s\36\0\0\0\36\0\0\0\0\0!!\40\0\5%b' "$1" "$2" | xxd -p)
    header+=$(printf '%02x%02x' $((crc & 255)) $((crc >> 8)))
    for byte in $(fold -w2 <<<"$header"); do sum=$(((sum + 0x$byte) & 255)); done
    printf '%02x%02x%s' $((${#header} / 2)) $sum "$header" | xxd -r -p
    cat a.tap
}

@test "an LHA goes on past a name in Latin-1 and a method that is not supported" {
    { lha_member -lh0- '\374.tap' && lha_member -lh1- b.tap && lha_member -lh0- c.tap && printf '\0'; } >old.lha
    run -2 --separate-stderr survey old.lha
    [ "$output" = $'old.lha/ü.tap 10\nold.lha/b.tap error\nold.lha/c.tap 10' ]
    grep -q 'lh1.*another tool' report.json
}

@test "a name in a zip from DOS is reported so that it opens again" {
    cp a.tap $'s\x81d.tap'
    LC_ALL=C zip -q dos.zip $'s\x81d.tap'
    [ "$(survey dos.zip)" = "dos.zip/süd.tap 10" ]
    [ "$(survey dos.zip/süd.tap)" = "dos.zip/süd.tap 10" ]
}

@test "a tar goes on past a damaged header, and says so" {
    cp a.tap lost.tap
    tar cf games.tar a.tap lost.tap 'side b.tap'
    printf X | dd of=games.tar bs=1 seek=1024 conv=notrunc status=none
    run -2 --separate-stderr survey games.tar
    [ "$output" = $'games.tar/a.tap 10\ngames.tar/side b.tap 20\ngames.tar error' ]
}

@test "a download that failed is reported, whether it is named like an image or an archive" {
    mkdir shelf
    d64tool format shelf/good.d64 good,01
    echo '<html>Not found</html>' | tee shelf/lost.zip >shelf/lost.d64
    touch shelf/empty.7z shelf/level.lz
    echo notes | gzip >shelf/notes.txt.gz
    run -2 fastload verify --json shelf
    [[ $output == *'lost.d64: '*'a web page'* && $output == *'lost.zip: is named like an archive'* ]]
    [[ $output == *'empty.7z: '*' is empty'* && $output == *'passed over 2 files'* ]]
}

@test "a WARC archive is refused by name" {
    { printf 'WARC/1.0\r\nWARC-Type: resource\r\n\r\n' && cat a.tap; } >crawl.warc
    run -2 fastload verify crawl.warc
    [[ $output == *"a WARC archive (unpack it first)"* ]]
}

@test "an empty list of paths gets a warning, and a terminal sees an error only once" {
    touch empty
    run -0 d64tool check --files-from empty
    [[ $output == *"the list of paths is empty"* ]]
    command -v script >/dev/null || skip "needs script(1)"
    run -2 script -qec 'fastload verify empty' /dev/null
    [ "$(grep -c 'the file is empty' <<<"$output")" -eq 1 ]
}

@test "links in an archive are passed over, and a link to an image is followed" {
    ln -s "$PWD/a.tap" link.tap
    tar cf links.tar link.tap 'side b.tap'
    zip -qy links.zip link.tap 'side b.tap'
    [ "$(survey links.tar links.zip link.tap)" = $'links.tar/side b.tap 20\nlinks.zip/side b.tap 20\nlink.tap 10' ]
}

@test "a slow batch shows progress on a terminal, and wipes it" {
    mkfifo slow.tap
    timeout 30 sh -c 'exec >slow.tap && sleep 0.4 && cat a.tap' >/dev/null 2>&1 3>&- 4>&- &
    script -qec 'taptool info -j1 a.tap slow.tap a.tap >report' /dev/null >screen
    [[ $(<screen) == *$'\r2 of 3'*' done, 0 failed'*$': a.tap\e[K'*$'\r\e[Ktaptool: 3 in 0:0'?$': 3 ok, 0 failed\r' ]]
    [ "$(grep -c '10 pulses' report)" -eq 3 ]
}

@test "a list saved on Windows works like a clean one" {
    mkdir shelf
    mv 'side b.tap' shelf/süd.tap
    wanted=$'a.tap 10\nshelf/süd.tap 20'
    printf '\357\273\277a.tap\r\n\r\n "shelf\\süd.tap" \r\n' >bom.txt
    printf 'a.tap\0shelf/süd.tap\0' >print0.txt
    for encoding in UTF-16 UTF-16LE UTF-16BE LATIN1 CP437; do
        printf 'a.tap\r\n\r\nshelf/süd.tap' | iconv -f UTF-8 -t $encoding >$encoding.txt
    done
    for list in bom print0 UTF-16 UTF-16LE UTF-16BE LATIN1 CP437; do
        [ "$(survey --files-from $list.txt)" = "$wanted" ]
    done
    [ "$(survey --files-from - <bom.txt)" = "$wanted" ]
    mv a.tap 'shelf/€ é.tap'
    zip -qr games.zip shelf
    printf 'shelf\\\200 \351.tap\r\ngames.zip/shelf\\s\374d.tap \r\n' >ansi.txt
    [ "$(survey --files-from ansi.txt)" = $'shelf/€ é.tap 10\ngames.zip/shelf/süd.tap 20' ]
}

@test "control characters in a name stay text" {
    cp a.tap $'\e[2J"\xff.tap'
    tar cf odd.tar $'\e[2J"\xff.tap' a.tap
    run taptool list odd.tar
    [[ $output == *'\x1b[2J'* && $output != *$'\e'* ]]
    taptool info --json odd.tar | jq -se '.[0].input == "odd.tar/\u001b[2J\"\ufffd.tap"'
}

@test "in a folder or an archive, a broken image is reported and other files are counted" {
    mkdir shelf
    d64tool format shelf/good.d64 good,01
    cp shelf/good.d64 shelf/unnamed && truncate -s 999999 shelf/unnamed
    head -c 80000 shelf/good.d64 | gzip >shelf/cut.d64.gz
    touch shelf/empty.D64 shelf/._good.d64
    ln -s nowhere shelf/gone.d64
    cp a.tap shelf/tape.d64
    cp readme.txt shelf
    zip -qr shelf.zip shelf -x '*gone*' 2>/dev/null
    run -2 --separate-stderr d64tool check --json shelf
    [ "$(jq -r '"\(.input) \(.status)"' <<<"$output" | xargs)" = \
        "shelf/cut.d64.gz 2 shelf/empty.D64 2 shelf/gone.d64 2 shelf/good.d64 0 shelf/unnamed 2" ]
    # shellcheck disable=SC2154 # set by run
    [[ $stderr == *"passed over 3 files that are no disk image" ]]
    run -2 d64tool check shelf.zip
    [[ $output == *cut.d64.gz:* && $output == *empty.D64:* && $output == *"passed over 3"* ]]
    # Where one image is wanted, the one that can be read is meant.
    gcrtool convert shelf.zip -o good.g64
    rm shelf/good.d64
    run -2 gcrtool convert shelf -o none.g64
    [[ $output == *"give shelf/cut.d64.gz alone"* ]]
}

@test "a file that only begins like an archive is taken as it is" {
    d64tool format a.d64 test,01
    n=0
    for start in '07070 main street' 'begin 6 pm' 'LZIP code' '\37\213\10\0 a program' 'PK\3\4' '!<arch>\n'; do
        n=$((n + 1))
        printf '%b and so on\r' "$start" >"file$n.seq"
        d64tool put a.d64 "file$n.seq"
        d64tool get a.d64 "file$n" -o - | cmp - "file$n.seq"
    done
    printf 'PK\3\4' | dd of=a.d64 conv=notrunc status=none
    d64tool dir a.d64 | grep -q file6
    # One that is named as packed, and is not whole, is still refused.
    gzip <a.tap | head -c 25 >game.prg.gz
    run -2 d64tool put a.d64 game.prg.gz
    [[ $output == *"gzip data is damaged"* ]]
}
