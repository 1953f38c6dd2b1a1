#!/usr/bin/env bats
load common
load tapes

@test "each format gives its program back" {
    make_program game.prg 1500
    for format in polled irq turbotape; do
        fastload encode --format $format game.prg -o $format.tap
        fastload verify --expect game.prg $format.tap
        taptool extract $format.tap -o - | cmp - game.prg
    done
    taptool list --json turbotape.tap | jq -e '.files[1].format == "turbotape"'
}

@test "26,931 bytes take no longer than a minute polled, and 85 seconds with the screen on" {
    { xxd -r -p <<<0010; seq 99999 | gzip -1 | head -c 26931; } >big.prg
    fastload encode --json big.prg -o a.tap | jq -e '.programs[0].turbo_seconds <= 60'
    fastload encode --json --format irq big.prg -o b.tap | jq -e '.programs[0].turbo_seconds <= 85'
}

@test "BASIC is RUN, code is called, and either can be overruled" {
    make_program game.prg 30
    make_code code.prg 00c0 30
    start() { fastload encode --json --force -o a.tap "$@" | jq -c '.programs[0] | [.start, .start_address]'; }
    [ "$(start code.prg game.prg)" = '["run",null]' ]
    [ "$(start code.prg)" = '["address",49152]' ]
    [ "$(start game.prg --start 2061)" = '["address",2061]' ]
    [ "$(start game.prg --no-run)" = '["none",null]' ]
    run -2 fastload encode game.prg --no-run --start 2061 -o b.tap
}

@test "files that overlap become programs of their own" {
    make_program one.prg 300
    make_program two.prg 400 7
    fastload encode one.prg two.prg -o both.tap
    taptool extract -d out both.tap
    cmp one.prg out/one-0801.prg
    cmp two.prg out/two-0801.prg
}

@test "--speed changes the length, and -o - keeps the report out of the tape" {
    make_program game.prg 3000
    seconds() { fastload encode --speed "$1" game.prg -o - | taptool info --json - | jq '.seconds | floor'; }
    [ "$(seconds 50)" -gt "$(seconds 100)" ]
    [ "$(seconds 100)" -gt "$(seconds 125)" ]
}

@test "a program that cannot fit is refused, and nothing is written" {
    make_code stack.prg 0001 30
    make_code long.prg 00ff 300
    run -2 fastload encode stack.prg -o a.tap
    [[ $output == *"below \$0200"* ]]
    run -2 fastload encode long.prg -o a.tap
    [[ $output == *"long.prg: "*"do not fit"* ]]
    [ ! -e a.tap ]
}

@test "a packed tape with a picture and a level gives its files back" {
    make_program game.prg 1200
    make_code level.prg 0090 100
    head -c 9009 /dev/zero >title.art
    fastload encode --json --picture title.art --level level.prg game.prg -o a.tap | jq -e '.format == "packed"'
    taptool extract -d out a.tap
    cmp game.prg out/game-0801.prg
    cmp level.prg out/game-9000.prg
}

@test "a tune or a cartridge is no program, and extras need their own kind of file" {
    make_program game.prg 30
    { printf 'PSID\0\2\0\x7c' && head -c 200 /dev/zero; } >tune.sid
    printf 'C64 CARTRIDGE   \0\0\0\x40' >game.crt
    for command in 'fastload encode -o a.tap' 'taptool create -o a.tap' cbmrun; do
        # shellcheck disable=SC2086 # a command and its options
        run -2 $command tune.sid
        [[ $output == *"this is a tune"* ]]
        # shellcheck disable=SC2086
        run -2 $command game.crt
        [[ $output == *"this is a cartridge image"* ]]
    done
    d64tool format a.d64 test,01
    run -0 d64tool put a.d64 tune.sid
    [[ $output == *"tune.sid: this is a tune"* ]]
    d64tool get a.d64 tune -o - | cmp - tune.sid
    run -2 fastload encode --music game.prg game.prg -o a.tap
    [[ $output == *"not a PSID"* ]]
    run -2 fastload encode --picture game.prg game.prg -o a.tap
    [[ $output == *"a Koala file has 10003"* ]]
    run -2 fastload encode --format irq --scroll hello game.prg -o a.tap
    [[ $output == *"need the packed format"* ]]
    [ ! -e a.tap ]
}

@test "a program that loads for a minute under a scroller is extracted whole" {
    make_program game.prg 32000
    fastload encode --speed 50 --scroll 'now loading' game.prg -o long.tap
    taptool extract -d out long.tap
    cmp game.prg out/game-0801.prg
}
