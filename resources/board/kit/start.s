; What runs before main, and the interrupt handler. Link this file first: it sets the order of the areas.

	.module	start
	.globl	_main
	.globl	l__DATA, s__DATA, l__INITIALIZER, s__INITIALIZER, s__INITIALIZED

	.area	_HEADER (ABS)
	.org	0
	di
	ld	sp, #0			; the first push goes to 0xffff, which is RAM in every lesson
	im	1
	jp	start

	.org	0x38
	jp	interrupt

	.area	_CODE
start:
	; A reset leaves RAM as it was, and C promises zeroes.
	ld	hl, #s__DATA
	ld	bc, #l__DATA
clear:
	ld	(hl), #0
	cpi
	jp	pe, clear

	ld	bc, #l__INITIALIZER
	ld	a, b
	or	a, c
	jr	z, run
	ld	hl, #s__INITIALIZER
	ld	de, #s__INITIALIZED
	ldir
run:
	call	initialise
	ei
	call	_main
	di
	halt

interrupt:
	push	af
	push	hl
	ld	hl, (_ticks)
	inc	hl
	ld	(_ticks), hl
	ld	hl, (_on_tick)
	ld	a, h
	or	a, l
	jr	z, done
	push	bc
	push	de
	push	iy			; sdcc's functions keep ix themselves
	call	call_hl
	pop	iy
	pop	de
	pop	bc
done:
	pop	hl
	pop	af
	ei
	reti
call_hl:
	jp	(hl)

	.area	_HOME
	.area	_INITIALIZER
	.area	_GSINIT
initialise:
	.area	_GSFINAL
	ret

	.area	_DATA
_ticks::
	.ds	2
_on_tick::
	.ds	2
	.area	_INITIALIZED
	.area	_BSEG
	.area	_BSS
	.area	_HEAP
