#!/usr/bin/env bats
load common
load d64tool

# A disk whose first file is 10 SYS2061, followed by this machine code.
disk_with_code() {
    empty_disk
    printf '\x01\x08\x0b\x08\x0a\x00\x9e2061\x00\x00\x00%b' "$1" >first.prg
    d64tool put disk.d64 first.prg
}

# Loads "B" to its own address, pays no heed to the outcome, and loops.
LOADS_B='\xa9\x01\xa2\x08\xa8\x20\xba\xff\xa2\x24\xa0\x08\x20\xbd\xff\xa9\x00\x20\xd5\xff\x4c\x21\x08B'

verdict_is() {
    run "-$([ "$1" = ok ] && echo 0 || echo 1)" fastload verify --json disk.d64 "${@:3}"
    [[ $output == *"\"verdict\":\"$1\""*"\"cause\":$2"* ]]
}

@test "a disk whose program starts and loads more is ok" {
    disk_with_code "$LOADS_B"
    printf '\x00\xc0second' >b.prg
    d64tool put disk.d64 b.prg
    verdict_is ok null --expect b.prg --screenshot screen.png
    [[ $output == *'"start_address":2061'* ]]
    [ -s screen.png ]
    printf '\x00\xc0sEcond' >other.prg
    verdict_is failed '"not_expected"' --expect other.prg
}

@test "a program that goes on without a file is not ok" {
    disk_with_code "$LOADS_B"
    verdict_is unknown '"dos_error"'
    [[ $output == *'62, FILE NOT FOUND'* ]]
}

@test "an empty disk and an unreadable first file fail" {
    empty_disk
    verdict_is failed '"load_error"'
    disk_with_code '\x4c\x0d\x08'
    spoil 17 0 '\x05'
    verdict_is failed '"load_error"'
}

@test "a sound disk of data has not failed, and a damaged one has" {
    empty_disk
    echo scores >scores.seq
    d64tool put disk.d64 scores.seq
    verdict_is unknown '"no_program"'
    spoil 17 0 '\x05'
    verdict_is failed '"damaged_file"'
}

@test "damage that the load has not met still counts" {
    disk_with_code '\x4c\x0d\x08'
    d64tool put disk.d64 first.prg --name later
    cp disk.d64 sound.d64
    spoil 17 1 '\x05'
    verdict_is failed '"damaged_file"'
    cp sound.d64 disk.d64
    spoil 5 5 '\x05'
    verdict_is unknown '"bad_blocks"'
}

@test "a halt and a BRK are crashes" {
    for code in '\x02' '\x00'; do
        disk_with_code "$code"
        verdict_is failed '"crash"'
    done
}

@test "a program that waits for the resting drive is not ok" {
    disk_with_code '\x78\xa9\x03\x8d\x00\xdd\x2c\x00\xdd\x70\xfb\x60'
    verdict_is unknown '"still_waiting"'
}

@test "a first file that nothing starts is not ok" {
    empty_disk
    printf '\x00\xc0\x60' >code.prg
    d64tool put disk.d64 code.prg
    verdict_is unknown '"not_started"'
}

@test "a disk that crashes only on PAL is not called faulty" {
    # BRK unless the KERNAL has found an NTSC machine.
    disk_with_code '\xad\xa6\x02\xf0\xfe\x00'
    verdict_is unknown '"other_video"'
    [[ $output == *'on PAL, the program runs into BRK at '*'; on NTSC that does not happen; try with --ntsc'* ]]
    verdict_is ok null --ntsc
}
