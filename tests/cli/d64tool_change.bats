#!/usr/bin/env bats
# shellcheck disable=SC2016 # {$xx} is d64tool's own notation
load common
load d64tool

@test "format makes a missing image, D64 or G64, and clears an old one" {
    d64tool format disk.g64 'NEW DISK'
    [ "$(d64tool dir disk.g64)" = $'0 "new disk        " 00 2a\n664 blocks free.' ]
    two_file_disk
    [ "$(wc -c <disk.d64)" -eq 174848 ]
    d64tool format disk.d64 again
    [ "$(d64tool dir disk.d64)" = $'0 "again           " ab 2a\n664 blocks free.' ]
    refused 2 'two characters' d64tool format disk.d64 name,abc
}

@test "put takes a P00's name and type, standard input, and any record length" {
    empty_disk
    printf 'C64File\0INNER\0\0\0\0\0\0\0\0\0\0\0\0\0text' >outer.s00
    d64tool put disk.d64 outer.s00
    printf piped | d64tool put disk.d64 - --name PIPED --type usr
    [[ $(d64tool dir disk.d64) == *'"inner"            seq'*'"piped"            usr'* ]]
    [ "$(d64tool get disk.d64 inner -o -)" = text ]
    seq 100 >records
    for length in 13 44 58; do
        d64tool put disk.d64 records --name "r$length" --record-length "$length"
        d64tool get disk.d64 "r$length" -o - | cmp -n "$(wc -c <records)" - records
    done
    d64tool check disk.d64
}

@test "put writes all files or none" {
    two_file_disk
    echo new >new.prg
    refused 1 'FILE EXISTS' d64tool put disk.d64 new.prg one.seq
    refused 2 'missing' d64tool put disk.d64 new.prg missing.prg
    refused 2 "','" d64tool put disk.d64 new.prg --name a,b
}

@test "--replace changes one file and no other" {
    two_file_disk
    seq 300 >one.seq
    d64tool put disk.d64 one.seq --replace
    d64tool get disk.d64 one -o - | cmp - one.seq
    d64tool get disk.d64 two -o - | cmp - two.seq
    d64tool check --strict disk.d64
}

fills_the_last_blocks() {
    empty_disk
    head -c $((4 * 16)) /dev/zero | dd of=disk.d64 bs=1 seek=$(($(block_at 18 0) + 4)) conv=notrunc status=none
    head -c $((4 * 17)) /dev/zero | dd of=disk.d64 bs=1 seek=$(($(block_at 18 0) + 76)) conv=notrunc status=none
    head -c $((22 * 254)) /dev/zero | tr '\0' x >large
    head -c $((21 * 254 - 1)) large >fitting
    refused 1 'DISK FULL' d64tool put disk.d64 large
    d64tool put disk.d64 fitting
    [[ $(d64tool dir disk.d64) == *$'\n0 blocks free.' ]]
    d64tool get disk.d64 fitting -o - | cmp - fitting
}

@test "a file that is too large changes nothing, and one that just fits is written" {
    fills_the_last_blocks
}

@test "the original DOS fills the last blocks too" {
    use_original_roms
    fills_the_last_blocks
}

@test "a BAM that marks used blocks free stops a write until it is validated" {
    two_file_disk
    echo new >new.prg
    d64tool cmd --force disk.d64 'b-f 0 17 0'
    refused 1 'run d64tool validate first' d64tool put disk.d64 new.prg
    refused 1 'validate' d64tool cmd disk.d64 c:copy=two
    d64tool put --force before.d64 new.prg
    d64tool validate disk.d64
    d64tool put disk.d64 new.prg
    d64tool get disk.d64 one -o - | cmp - one.seq
}

@test "validate keeps a boot sector allocated, and refuses GEOS" {
    two_file_disk
    poke 1 0 0 'CBM\0\0\0\0\0\0\x60'
    d64tool validate disk.d64
    [[ $(d64tool dir disk.d64) == *'658 blocks free.' ]]
    refused 1 'boot sector' d64tool cmd disk.d64 v
    poke 18 0 173 'GEOS format V1.0'
    refused 1 GEOS d64tool validate disk.d64
    d64tool validate --force disk.d64
}

@test "rm and mv do their work, and say when there is nothing to do it on" {
    two_file_disk
    d64tool mv disk.d64 one first
    refused 1 'FILE EXISTS' d64tool mv disk.d64 first two
    refused 1 'no file matches "one"' d64tool rm disk.d64 two one
    run -0 d64tool rm disk.d64 '*' --json
    [[ $output == *'"scratched":2,"changed":true'* ]]
    [[ $(d64tool dir disk.d64) == *'664 blocks free.' ]]
}

@test "rm refuses a file that shares its blocks, or loops" {
    two_file_disk
    poke 18 1 35 '\x11\x00'
    refused 1 'still part of one' d64tool rm disk.d64 two
    poke 17 0 0 '\x11\x00'
    refused 1 'for ever' d64tool rm disk.d64 one
    refused 1 'for ever' d64tool cmd disk.d64 s0:x,0:one
    refused 1 'for ever' d64tool validate disk.d64
}

protects() {
    two_file_disk
    cp disk.d64 open.d64
    [ "$(d64tool protect disk.d64 on)" = on ]
    [ "$(cmp -l open.d64 disk.d64 | tr -s ' \n' ' ')" = ' 91395 101 105 91559 101 105 ' ]
    [ "$(d64tool protect disk.d64 status)" = on ]
    refused 1 'says 73,' d64tool put disk.d64 one.seq --name new
    refused 1 'write-protected' d64tool format disk.d64 new,01
    [ "$(d64tool protect disk.d64 toggle)" = off ]
    cmp disk.d64 open.d64
}

@test "protect changes two bytes, stops writes, and can be undone" {
    protects
}

@test "protect works with the original DOS" {
    use_original_roms
    protects
}

@test "cmd prints each reply, and its first error undoes all" {
    two_file_disk
    run -0 d64tool cmd disk.d64 C:COPY=ONE S0:two 'm-w{$00}{$05}{$01}{$2a}' 'M-R{$00}{$05}'
    [ "${lines[1]}" = '01, FILES SCRATCHED,01,00' ]
    [[ ${lines[3]} == '0500  2a'* ]]
    d64tool get disk.d64 copy -o - | cmp - one.seq
    refused 1 '31,SYNTAX ERROR' d64tool cmd disk.d64 s:copy x
    d64tool cmd disk.d64 'u1:3 0 17 0' 'u2:3 0 1 5'
    cmp <(d64tool block --raw disk.d64 17 0) <(d64tool block --raw disk.d64 1 5)
}

@test "block writes one block and leaves the rest byte for byte" {
    two_file_disk
    spoil 3 3 '\x05'
    cp disk.d64 expected.d64
    seq 100 | head -c 256 >block
    d64tool block disk.d64 3 2 --write block
    dd if=block of=expected.d64 bs=1 seek="$(block_at 3 2)" conv=notrunc status=none
    cmp disk.d64 expected.d64
    run -1 d64tool block disk.d64 3 3
    [[ $output == *'23,'*'03,03'* ]]
    refused 2 '0 to 20' d64tool block disk.d64 3 21 --write block
    refused 2 'a block has 256' d64tool block disk.d64 3 2 --write one.seq
}

@test "commands that change one image take turns" {
    empty_disk
    echo x >file
    for name in a b c d; do
        d64tool put disk.d64 file --name "$name" &
    done
    wait
    [[ $(d64tool dir disk.d64) == *'660 blocks free.' ]]
}

@test "an image can pass through a pipe" {
    two_file_disk
    [[ $(d64tool rm - one <disk.d64 | d64tool dir -) == *'662 blocks free.' ]]
}

@test "cc1541 and cbmconvert take our disks, and we read theirs" {
    command -v cc1541 cbmconvert >/dev/null || skip "needs cc1541 and cbmconvert"
    two_file_disk
    cc1541 -q -V -f three -w two.seq disk.d64
    d64tool get disk.d64 three -o - | cmp - two.seq
    mkdir theirs
    (cd theirs && cbmconvert -v0 -N -d ../disk.d64)
    cmp theirs/one.seq one.seq
    cbmconvert -v0 -D4 made.d64 -n one.seq
    d64tool get made.d64 '*' -o - | cmp - one.seq
}

@test "a name that promises a kind of image that cannot be made is not passed in silence" {
    run -0 d64tool format new.d80 test,01
    [[ $output == *"this one is a D64" ]]
    run -0 d64tool format new.img test,01
    [ -z "$output" ]
    run -1 d64tool format new.nib test,01
    [[ $output == *"format a G64"* && ! -e new.nib ]]
}
