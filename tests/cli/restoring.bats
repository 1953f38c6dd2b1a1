#!/usr/bin/env bats
load common
load tapes

# run_together TAP FROM_END: makes one pulse of the next two there that differ.
run_together() {
    local at a b
    at=$(($(stat -c %s "$1") - $2))
    while read -r a b < <(od -An -tu1 -j "$at" -N 2 "$1") && [ $((a > b ? a - b : b - a)) -lt 8 ]; do
        at=$((at + 1))
    done
    { head -c "$at" "$1" && printf %02x $((a + b)) | xxd -r -p && tail -c +$((at + 3)) "$1"; } >joined
    mv joined "$1"
}

make_turbo_tape() {
    make_program game.prg 2000
    fastload encode game.prg -o game.tap
}

@test "clean lets a loader's checksum choose how two pulses ran together" {
    make_turbo_tape
    run_together game.tap 5000
    run -1 fastload verify game.tap
    taptool clean game.tap -o clean.tap --json >report
    jq -en 'input | .faults_mended == 1 and .checked and .places == []' report
    fastload verify --expect game.prg clean.tap
}

@test "clean writes a tape that it cannot mend, says where, and fails" {
    make_turbo_tape
    spoil game.tap 5000 100
    run -1 taptool clean game.tap -o clean.tap
    [[ $output == *", counter 0"*"bad pulses"*"does not load"* ]]
    run -1 fastload verify clean.tap
}

@test "merge takes the best of a dump and a recording, and draws it" {
    make_turbo_tape
    cp game.tap other.tap
    spoil game.tap 5000 100
    spoil other.tap 9000 100
    mkdir dumps
    run -1 taptool convert other.tap -o dumps/b.wav --rate 22050
    cp game.tap dumps/a.tap
    run -0 taptool merge dumps -o master.tap --png merge.png
    [[ $output == *"bad in 2; taken from 1"*"bad in 1; taken from 2"* ]]
    fastload verify --expect game.prg master.tap
    [ "$(head -c 4 merge.png | tail -c 3)" = PNG ]
    taptool merge game.tap other.tap -o - 2>report | fastload verify --expect game.prg -
    taptool merge game.tap other.tap -fo master.tap --json >report
    jq -en 'input | [.patches[].good] == [[0], [1]] and .status == 0 and .firmware == "builtin"' report
    printf '\x30' >>other.tap
    taptool merge game.tap other.tap -fo master.tap --json >report
    jq -en 'input | .warnings[0] | startswith("other.tap: the header gives a length")' report
}

@test "merge refuses one dump, and another tape" {
    make_turbo_tape
    make_program other.prg 2000 50000
    fastload encode other.prg -o other.tap
    run -2 taptool merge game.tap -o master.tap
    [[ $output == *"two or more"* ]]
    run -2 taptool merge game.tap other.tap -o master.tap
    [[ $output == *"other.tap: "*"different tape"* ]]
    [ ! -e master.tap ]
}

@test "split keeps a program with its loader and its data, and join and the index find it again" {
    make_turbo_tape
    make_program plain.prg 100
    seq 20 >scores.seq
    taptool create -o plain.tap plain.prg scores.seq
    taptool join -o all.tap game.tap plain.tap game.tap
    run -0 taptool split -d parts all.tap
    [ "${lines[*]}" = "parts/01-game.tap parts/02-plain.tap parts/03-game.tap" ]
    fastload verify --expect game.prg parts/03-game.tap
    taptool extract parts/02-plain.tap scores -o - | cmp - scores.seq
    taptool join -o - parts | cmp - all.tap
    run -0 taptool list --idx all.tap
    [ "${lines[1]}" = "$(printf '0x%08x PLAIN' "$(stat -c %s parts/01-game.tap)")" ]
    run -0 taptool list all.tap
    [[ ${lines[1]} == "    000 "* && ${lines[2]} == "    00"[5-9]" "* ]]
}

@test "create writes for a VIC-20 and a C16, and only other machines' half waves get a warning" {
    make_program game.prg 100
    for machine in vic20 c16; do
        taptool create --machine $machine -o $machine.tap game.prg
        taptool extract $machine.tap -o - | cmp - game.prg
    done
    taptool info --json c16.tap >report
    jq -en 'input | .version == 2 and .machine == "c16" and .timing == "c16"' report
    run -0 taptool convert c16.tap --tap-version 2 -o a.tap
    [ -z "$output" ]
    run -0 taptool convert vic20.tap --tap-version 2 -o b.tap
    [[ $output == *"version 2"*VICE* ]]
}
