#!/usr/bin/env bats
# All verbs say the same of a tape, and read a recording in the same way.
load common
load tapes

@test "every verb refuses a tape whose turbo data is spoilt" {
    make_program game.prg 2000
    fastload encode game.prg -o game.tap
    taptool list --json game.tap | jq -e '.checked and (.content_id | length) == 40'
    spoil game.tap 6000 40
    run -1 taptool list game.tap
    [[ $output == *"damaged at"* ]]
    run -1 taptool extract -d out game.tap
    run -1 taptool convert game.tap -o game.t64
    run -1 taptool convert game.tap -o copy.tap
    cmp game.tap copy.tap
    run -1 taptool clean game.tap -o clean.tap
    run -1 fastload verify --json game.tap
    jq -e '.cause == "dropout" and (.checked | not) and .content_id == null' <<<"$output"
}

@test "convert says so when a tape is too long to be checked whole" {
    make_program game.prg 38000
    taptool create game.prg -o game.tap
    taptool join game.tap game.tap game.tap -o long.tap
    run -0 taptool convert long.tap -o copy.tap
    [[ $output == *"only the first "*" were checked"* && $output != *"but"* ]]
    cmp long.tap copy.tap
}

@test "a dropout that the loader mends from parity leaves the file whole" {
    make_program game.prg 4000
    for percent in 0 25; do
        fastload encode --format packed --redundancy $percent game.prg -o $percent.tap
        spoil $percent.tap 9000 2
    done
    run -1 taptool extract -d none 0.tap
    run -0 taptool extract 25.tap @3 -o out.prg
    [[ $output == *"is mended at"* ]]
    cmp game.prg out.prg
    run -1 fastload verify 25.tap
    [[ $output == *"this load got past"* ]]
}

@test "every verb takes a recording's channel and polarity" {
    make_program game.prg 100
    taptool create game.prg -o game.tap
    taptool convert game.tap --rate 22050 --invert -o game.wav
    taptool info --json game.wav | jq -e .inverted
    taptool extract --polarity inverted --channel 1 game.wav -o - | cmp - game.prg
    run -1 taptool extract --polarity normal -d out game.wav
    run -0 taptool convert --polarity normal game.wav -o wrong.tap
    [[ $output == *"all pulses are written, but"* ]]
    for verb in "taptool "{list,info,"extract -d x","convert -o a.tap","clean -o b.tap","split -d y"} \
        "taptool "{"join -o c.tap","merge -o d.tap"}" game.wav" "fastload verify" "cbmrun --tape"; do
        # shellcheck disable=SC2086 # a tool, its verb and their options
        run -2 $verb game.wav --channel 2
        [[ $output == *"there is no channel 2"* ]]
    done
}

@test "a C16's recording is marked as one, and its turbo data is not passed over" {
    make_program game.prg 100
    taptool create --machine c16 game.prg -o game.tap
    taptool convert game.tap -o game.wav
    taptool convert game.wav -o back.tap
    for tape in game.wav back.tap; do
        taptool info --json $tape | jq -e '.machine == "c16" and (.speed - 1 | fabs) < 0.02'
    done
    taptool extract back.tap -o - | cmp - game.prg
    seq 9999 | tr -dc 0-9 | head -c 4000 | tr 0-9 '     @@@@@' >>back.tap
    run -1 taptool list back.tap
    [[ $output == *"turbo data is not read"* ]]
}
