; The two routines that all drawing spends its time in. They take arguments as sdcc does from 4.2 on.

	.module	pixels
	.area	_CODE

; x in a, y in l; the address goes back in de
_pixel_at::
	ld	h, #0
	ld	d, h
	ld	e, l
	add	hl, hl
	add	hl, hl
	add	hl, de
	add	hl, hl
	add	hl, hl
	add	hl, hl
	add	hl, hl
	add	hl, hl
	ld	d, #0x40
	ld	e, a
	add	hl, de
	ex	de, hl
	ret

; the start in hl, the count and the colour on the stack
_fill_run::
	pop	de
	pop	bc
	push	de
	ld	a, b
	ld	b, c
	srl	b
	jr	nc, pairs
	ld	(hl), a
	inc	hl
pairs:
	ret	z
pair:
	ld	(hl), a
	inc	hl
	ld	(hl), a
	inc	hl
	djnz	pair
	ret
