#!/usr/bin/env bats
# Programs on several disks.
load common
load d64tool
load programs

# The line of BASIC that polls the drive until this file is there.
polls_for() {
    echo "open15,8,15,\"i\":open2,8,2,\"$1\":input#15,e:close2:close15:ifethen10"
}

two_sides() {
    basic one.prg "$1" 'load"two",8'
    code two.prg <<<'loop: jmp loop'
    disk a.d64 one.prg
    disk b.d64 two.prg
}

@test "each disk goes in when the program polls for it, in whatever order they are given" {
    basic one.prg "$(polls_for two)" 'load"two",8'
    basic two.prg "$(polls_for three)" 'load"three",8'
    code three.prg <<<'loop: jmp loop'
    disk a.d64 one.prg
    disk b.d64 two.prg
    disk c.d64 three.prg
    says 'ok null' --expect three.prg --set a.d64 c.d64 b.d64
    has '.disks == 3 and .disks_loaded == 3 and .notes == []'
    says 'unknown dos_error' --set a.d64 b.d64
}

@test "a key is pressed after the change, whether or not the screen says what it waits for" {
    for words in 'turn the disk over' 'bitte wenden'; do
        two_sides "print\"$words\":poke198,0:wait198,1"
        says 'ok null' --expect two.prg --set a.d64 b.d64
        has '.disks_loaded == 2'
    done
}

@test "a damaged second disk fails the set, and one that is not asked for is named" {
    two_sides "$(polls_for two)"
    cp b.d64 disk.d64
    spoil 17 0 '\x05'
    run -1 fastload verify --set a.d64 disk.d64
    [[ $output == failed* ]]
    says 'ok null' --set b.d64 a.d64
    has '.notes == ["disk 2 was not asked for"]'
}

@test "lists name the disks from their own folder, also in an archive" {
    two_sides "$(polls_for two)"
    mkdir -p game/disks
    mv a.d64 b.d64 game/disks
    printf '\xef\xbb\xbf#EXTM3U\r\ndisks\\a.d64|Side A\r\n\r\n"disks/b.d64"\r\n' >game/game.m3u
    printf '# Vice fliplist file\n\nUNIT 8\n/elsewhere/a.d64\nC:\\games\\b.d64\nUNIT 9\nc.d64\n' >game/disks/game.vfl
    zip -qr game.zip game
    cp game/disks/b.d64 'Side B.d64'
    printf 'game/disks/A.D64\nfile:///C:/games/side%%20b.d64\n' >player.m3u
    printf 'game.zip#game/disks/a.d64\nfile://%s/Side%%20B.d64\n' "$PWD" >retroarch.m3u
    for arguments in player.m3u retroarch.m3u game/game.m3u game/disks/game.vfl game.zip/game/game.m3u '--set game.zip'; do
        # shellcheck disable=SC2086 # an option and its operand
        says 'ok null' $arguments
        has '.disks == 2 and .disks_loaded == 2'
    done
}

@test "a set with a missing disk or a tape in it is refused, with the name" {
    empty_disk
    printf 'disk.d64\nlost.d64\n' >game.m3u
    run -2 fastload verify game.m3u
    [[ $output == *lost.d64* ]]
    run -2 fastload verify --set disk.d64 "$SAMPLES/hello-irq.tap"
    [[ $output == *hello-irq.tap* ]]
}

@test "a set has a content_id, which is the same for other dumps of its disks" {
    two_sides "$(polls_for two)"
    gcrtool convert b.d64 -o b.g64
    for disks in 'a.d64 b.d64' 'a.d64 b.g64' 'b.d64 a.d64'; do
        # shellcheck disable=SC2086 # two names
        fastload verify --json --set $disks
    done | jq -se 'map(.content_id) | all and .[0] == .[1] and .[0] != .[2]'
}
