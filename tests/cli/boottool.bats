#!/usr/bin/env bats
# shellcheck disable=SC2016 # $1300 is how the command prints an address

load common

bytes() {
    printf '%b' "$(printf '\\x%s' "$@")"
}

# Machine code for page $1 that prints OK and returns.
code_at() {
    bytes 00 "$1" a9 4f 20 d2 ff a9 4b 4c d2 ff
}

# 10 PRINT PEEK(4624), the low byte of the C128's end-of-program pointer, saved from page $1.
basic_at() {
    bytes 01 "$1" 0e "$1" 0a 00 99 c2 28 34 36 32 34 29 00 00 00
}

make_disk() {
    basic_at 1c >basic.prg
    basic_at 40 >moved.prg
    bytes 01 08 0c 08 0a 00 99 22 43 36 34 22 00 00 00 >game.prg # 10 PRINT"C64"
    code_at 13 >low.prg
    code_at 60 >high.prg
    code_at 0b >over.prg
    d64tool format disk.d64 test,01
    d64tool put disk.d64 basic.prg moved.prg game.prg low.prg high.prg over.prg
}

# The DOS fills the tracks below the directory first, so this leaves nothing of track 1.
fill_disk() {
    local free
    free=$(d64tool dir --direct disk.d64 | awk 'END { print $1 }')
    seq 100000 | head -c $(((free - 3) * 254)) >filler.prg
    d64tool put disk.d64 filler.prg
}

# Takes a line that the screen must show, and the options of create.
boots() {
    local line=$1
    shift
    boottool create --force disk.d64 "$@"
    run -0 boottool test disk.d64
    grep -qx -- "$line" <<<"$output"
}

every_mode_boots() {
    make_disk
    boots ' 16' --run basic --message hello
    [[ $output == *'BOOTING HELLO...'* && $output == *'"basic" to $1C01-$1C0F'* ]]
    boots ' 16' --run moved
    boots OK --load low --sys 0x1300
    [[ $output == *'entered   $1300'* ]]
    boots OK --load high --sys 0x6000
    boots OK --load over --sys 0xb00
    boots C64 --go64 game
    [[ $output == *"BASIC's prompt, in C64 mode"* ]]
    boots OK --go64 high --sys 0x6000
    tail -c +3 low.prg >low.bin
    boots OK --code low.bin
    boots OK --blocks low.bin --address 0x2000 --bank 0 --sys 0x2000
    bytes 60 >return.bin
    boots 'entered   $E000' --blocks return.bin --address 0xe000 --bank 1 --sys 0xe000
}

# Takes the outcome, and the options of create.
fails() {
    local outcome=$1
    shift
    boottool create --force --no-test disk.d64 "$@"
    run -1 boottool test --json disk.d64
    [[ $output == *"\"outcome\":\"$outcome\""* ]]
}

every_fault_is_found() {
    make_disk
    fails load_failed --run absent
    [[ $output == *'file not found'*absent* ]]
    fails load_failed --go64 absent
    bytes ea 00 >code.bin
    fails break --code code.bin
    [[ $output == *'BRK at $0B0A went into the monitor'* ]]
    bytes 4c 09 0b >code.bin
    fails hang --code code.bin
    bytes 02 >code.bin
    fails crash --code code.bin
}

@test "every mode boots" {
    every_mode_boots
}

@test "every mode boots under the original ROMs" {
    use_original_roms
    every_mode_boots
}

@test "test finds a missing file, a BRK, a hang and a crash" {
    every_fault_is_found
}

@test "test finds the same under the original ROMs" {
    use_original_roms
    every_fault_is_found
}

@test "boot code that waits for a key or the fire button does not hang" {
    make_disk
    bytes 20 e4 ff f0 fb 60 >key.bin                # calls GETIN until there is a key
    bytes 78 ad 00 dc 29 10 d0 f9 58 60 >fire.bin # reads $DC00 until fire is pressed
    boots 'BOOTING ...' --code key.bin
    boots 'BOOTING ...' --code fire.bin
}

@test "a program that takes over during its own LOAD has booted" {
    make_disk
    # Code at $02F0 that shows OK and loops, reached through the IRQ vector.
    {
        bytes f0 02 a9 0f 8d 00 04 a9 0b 8d 01 04 4c fa 02 00 00 00
        head -c 20 /dev/zero
        bytes f0 02
    } >auto.prg
    d64tool put disk.d64 auto.prg
    run -0 boottool create disk.d64 --go64 auto
    run -0 boottool test disk.d64
    grep -q '^OK' <<<"$output"
}

@test "a BASIC 7 program beyond the built-in firmware is reported as started" {
    make_disk
    bytes 01 1c 08 1c 0a 00 e5 31 00 00 00 >seven.prg # 10 DRAW1
    d64tool put disk.d64 seven.prg
    boottool create disk.d64 --run seven
    run -0 boottool test --json disk.d64
    [[ $output == *'"outcome":"started"'*'original ROMs'* ]]
}

@test "a disk still boots after it has been validated and filled" {
    make_disk
    boottool create disk.d64 --blocks low.prg --sys 0x1300
    d64tool validate disk.d64
    fill_disk
    run -0 boottool test disk.d64
    grep -qx OK <<<"$output"
}

@test "create leaves the image alone if the result does not boot" {
    make_disk
    cp disk.d64 before.d64
    run -1 boottool create disk.d64 --run absent
    [[ $output == *'"absent" is not on the disk'* ]]
    bytes 00 >code.bin
    run -1 boottool create disk.d64 --code code.bin
    [[ $output == *'is unchanged'*BRK* ]]
    cmp disk.d64 before.d64
}

@test "create names the file that is in the way, and --relocate keeps it whole" {
    make_disk
    fill_disk
    d64tool rm disk.d64 over
    cp disk.d64 before.d64
    run -1 boottool create disk.d64 --force --run basic
    [[ $output == *'track 1, sector 0 belongs to the file "filler"'*--relocate* ]]
    cmp disk.d64 before.d64
    run -0 boottool create disk.d64 --relocate --run basic
    [[ $output == *'moved track 1, sector 0 of "filler"'* ]]
    d64tool get --direct disk.d64 filler -o - | cmp - filler.prg
    d64tool check disk.d64
}

@test "create refuses what does not fit or go together" {
    make_disk
    run -2 boottool create disk.d64 --message "$(printf '%0247d' 0)"
    [[ $output == *'message (247 bytes)'*'code (1)'*'room for 247'* ]]
    run -2 boottool create disk.d64 --run basic --go64 game
    run -2 boottool create disk.d64 --address 0x2000
    run -2 boottool create disk.d64 --code low.prg
    [[ $output == *'loads at $1300'* ]]
    run -2 boottool create disk.d64 --blocks over.prg
    [[ $output == *'over the boot sector'* ]]
}

@test "show decodes the sector, and remove gives its blocks back" {
    make_disk
    d64tool dir disk.d64 >before.txt
    run -1 boottool show disk.d64
    boottool create --no-test disk.d64 --message '{clr}hi' --load low --sys 0x1300 \
        --blocks high.prg --bank 1
    run -0 boottool show --json disk.d64
    [[ $output == *'"message":"{$93}hi","address":24576,"bank":1,"blocks":1,"file":"low"'* ]]
    [[ $output == *'"allocated":true'*'jmp $1300'* ]]
    run -1 boottool create disk.d64
    [[ $output == *'already holds a boot sector'* ]]
    run -0 boottool remove --json disk.d64
    [[ $output == *'"freed":2'* ]]
    d64tool dir disk.d64 | cmp - before.txt
    run -1 boottool test disk.d64
}

@test "a D81 gets its boot sector, and is tested in a 1581 only" {
    head -c 819200 /dev/zero >disk.d81
    # The header, and a BAM in which only track 1 is free.
    bytes 28 03 44 | dd of=disk.d81 bs=256 seek=1560 conv=notrunc status=none
    bytes 28 02 44 bb 00 00 c0 00 00 00 00 00 00 00 00 00 28 ff ff ff ff ff |
        dd of=disk.d81 bs=256 seek=1561 conv=notrunc status=none
    run -0 boottool create disk.d81 --message hi
    [[ $output == *'a C128 boots it'* ]]
    [ "$(od -An -tx1 -j$((1561 * 256 + 16)) -N2 disk.d81 | xargs)" = "27 fe" ]
    run -2 boottool test --drive-type 1541 disk.d81
    [[ $output == *1541* ]]
}

@test "--run points to --go64 for a program that was saved on a C64" {
    make_disk
    run -0 boottool create disk.d64 --run game
    [[ $output == *"use --go64 instead of --run"* ]]
    run -0 boottool create disk.d64 --force --run basic
    [[ $output != *"--go64"* ]]
}

@test "--partition lists a D81's boot blocks, so that the drive's own validate keeps them" {
    d64tool format disk.d81 test,01
    { code_at 13 && head -c 6000 /dev/zero; } >blocks.prg
    boottool create disk.d81 --blocks blocks.prg --sys 0x1300 --partition
    run -0 d64tool dir disk.d81
    [[ $output == *'21 '*'"c128 boot" '*'cbm'*'4 '*'"c128 boot 2" '*'cbm'*'3135 blocks free'* ]]
    d64tool check --strict disk.d81
    d64tool cmd --force disk.d81 v0
    boottool show --json disk.d81 | jq -e .allocated
    run -1 boottool create disk.d81 --message again
    [[ $output == *'already holds a boot sector'* ]]
    boottool remove --json disk.d81 | jq -e '.freed == 25'
    d64tool dir --json disk.d81 | jq -e '.blocks_free == 3160 and .files == []'
    d64tool format disk.d71 test,01
    run -2 boottool create disk.d71 --message hi --partition
    [[ $output == *"only a 1581's disk has partitions"* ]]
}
