#!/usr/bin/env bats
# shellcheck disable=SC2016 # HEX$ is BASIC

load common

@test "the C128 runs what is typed, on either screen" {
    for columns in 40 80; do
        run -0 cbmrun --machine c128 --columns $columns --type 'print 6*7;"ok"\n' --screen \
            --screenshot $columns.png
        grep -qx ' 42 OK' <<<"$output"
    done
    # The width in the PNG's header: 640 and the border.
    [ "$(od -An -tu1 -j18 -N2 80.png | xargs)" = "2 192" ]
}

@test "keys wait until a disk has booted" {
    d64tool format disk.d64 test,01
    boottool create --no-test disk.d64 --message hello
    run -0 cbmrun --machine c128 --disk disk.d64 --type 'print 6*7\n' --screen
    [[ $output == *'BOOTING HELLO...'*' 42'* ]]
}

@test "a C128's program or boot disk chooses that machine, unless you type at the disk" {
    d64tool format disk.d64 test,01
    cbmrun --machine c128 --disk disk.d64 --write --type '10 print hex$(255)\ndsave "menu"\n'
    d64tool get disk.d64 menu
    run -0 cbmrun menu.prg --screen
    grep -qx 00FF <<<"$output"
    boottool create --no-test disk.d64 --message hello
    run -0 cbmrun --disk disk.d64 --screen
    [[ $output == *'BOOTING HELLO'* ]]
    run -0 cbmrun --disk disk.d64 --type 'print peek(44)\n' --screen
    grep -qx ' 8' <<<"$output"
}

@test "the original BASIC 7 runs at 2 MHz and goes to C64 mode" {
    use_original_roms
    run -0 cbmrun --machine c128 --columns 80 --type 'fast:print hex$(255)\n' --screen
    grep -qx 00FF <<<"$output"
    cbmrun --machine c128 --type 'go64\ny\n' --until '38911 basic bytes free'
}
