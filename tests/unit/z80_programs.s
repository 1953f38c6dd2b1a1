; The programs of z80_test.c. Each runs from its label to a HALT.

        .include "c128/z80/instructions.inc"

; Instructions that the ROM has no use for
.define nop  .byte $00
.define daa  .byte $27
.define scf  .byte $37
.define halt .byte $76
.define ei   .byte $FB
.define retn .byte $ED, $45
.define im_2 .byte $ED, $5E
.define ini  .byte $ED, $A2
.define outi .byte $ED, $A3
.define cpir .byte $ED, $B1
.define ld_i_a     .byte $ED, $47
.define adc_hl_bc  .byte $ED, $4A
.define bit_0_hl   .byte $CB, $46
.define on_ix_half .byte $DD    ; the next instruction has IXH for H, and IXL for L

; Undocumented: shifts a one into (IX+offset), and leaves a copy in C.
.macro sll_ix_to_c offset
        .byte $DD, $CB, offset, $31
.endmacro

.macro program name
        .export name
name:
.endmacro

        .org $0100

program add_words
        adc_hl_bc
        halt

program subtract_words
        sbc hl, bc
        halt

; These two take their numbers in A and B.
program add_decimal
        add a, b
        daa
        halt

program subtract_decimal
        sub b
        daa
        halt

program use_index
        ld ix, $2002
        .byte $DD, $36, <-2, $5A        ; ld (ix-2), $5A
        ld h, (ix+<-2)
        on_ix_half
        inc l
        on_ix_half
        ld b, l
        sll_ix_to_c <-3
        halt

program compare
        xor a
        cp $28
        halt

program scf_at_once
        xor a
        cp $28
        scf
        halt

program scf_later
        xor a
        cp $28
        nop
        scf
        halt

program test_bit
        ld a, ($07FF)
        bit_0_hl
        halt

program copy
        ld hl, copy
        ld de, $3000
        ld bc, 9
        ldir
        halt

program search
        ld hl, text
        ld a, 'C'
        cpir
        halt
        .export text
text:   .byte "ABCD"

program block_output
        ld bc, $D60A
        outi
        halt

program block_input
        ld bc, $D60A
        ini
        halt

program await_mode_2
        ld a, $40
        ld_i_a
        im_2
program await_interrupt
        ei
        halt
program after_interrupt

program nmi_handler
        retn
