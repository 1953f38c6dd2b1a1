#!/usr/bin/env bats
load common
load tapes

# A tape in two pieces. The code at $C000 gives the debug cartridge the byte that is at $E000.
make_pieces_tape() {
    cat >code.s <<<$'.word $c000\n.org $c000\nsei\nlda #$35\nsta 1\nlda $e000\nloop: sta $d7ff\njmp loop'
    cl65 -t none -o code.prg code.s
    printf '\x00\xe0\x07 and some more of the data' >data.prg
    fastload encode code.prg data.prg -o game.tap
}

@test "a tape in pieces becomes one PRG that runs, and extract says so" {
    make_pieces_tape
    run -0 taptool convert game.tap -o game.prg
    [[ $output == *"goes on at \$C000"* ]]
    run -7 cbmrun --debugcart game.prg
    run -0 taptool extract -d out game.tap
    [[ $output == *--runnable* ]]
}

@test "a disk starts with that program, and has the pieces under their own names" {
    make_pieces_tape
    run -0 taptool convert game.tap -o game.d64
    [[ $output == '"code": '*'RUN start it' ]]
    [ "$(d64tool dir --json game.d64 | jq -c '[.files[].name]')" = '["code.run","code","code.2","code.boot"]' ]
    run -7 cbmrun --debugcart --disk game.d64 --type 'load"*",8,1\nrun\n'
}

@test "programs that run by themselves stay as they are, and can be picked" {
    make_program one.prg 300
    make_program two.prg 400 7
    taptool create one.prg two.prg -o both.t64
    taptool extract --runnable --json -d out both.t64 | jq -e '[.programs[].packed] == [false, false]'
    cmp one.prg out/one.prg
    taptool convert both.t64 --program @2 --to prg -o - | cmp - two.prg
    run -1 taptool convert both.t64 --program three -o none.prg
    [[ $output == *'@1 "one", @2 "two"'* ]]
}

@test "a tape that is damaged, or starts nothing, gives no PRG" {
    make_program game.prg 600
    fastload encode game.prg -o game.tap
    spoil game.tap 2000 40
    run -1 taptool convert game.tap -o out.prg
    make_code code.prg 00c0 30
    taptool create code.prg -o code.tap
    run -1 taptool convert code.tap -o out.prg
    [[ $output == *"nothing on the tape starts it"* ]]
    [ ! -e out.prg ]
    run -0 taptool convert code.tap -o code.d64
    [[ $output == *"will not start"* ]]
}
