//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each nibble backwards, and the order that turns four bytes round.
DATA nibbles<>+0(SB)/8, $0x0e060a020c040800
DATA nibbles<>+8(SB)/8, $0x0f070b030d050901
GLOBL nibbles<>(SB), RODATA|NOPTR, $16
DATA bytes<>+0(SB)/8, $0x0405060700010203
DATA bytes<>+8(SB)/8, $0x0c0d0e0f08090a0b
GLOBL bytes<>(SB), RODATA|NOPTR, $16

#define SPLAT(bits, x, y) MOVL bits, AX; VMOVD AX, x; VPBROADCASTD x, y

// AFFINE and MIX are the steps of Key.flip, on Y0.
#define AFFINE(off) \
	VPBROADCASTD (Key_factors+off)(DX), Y1 \
	VPMULLD      Y1, Y0, Y0                \
	VPBROADCASTD (Key_terms+off)(DX), Y1   \
	VPADDD       Y1, Y0, Y0

#define MIX(even) VPMULLD even, Y0, Y1; VPXOR Y1, Y0, Y0

// EIGHT scrambles half a run. It loads the points in the order that the unpacking undoes.
#define EIGHT(from, to) \
	VPERMQ     $0xd8, from(SI), Y0 \
	AFFINE(0)                      \
	MIX(Y8)                        \
	AFFINE(4)                      \
	MIX(Y9)                        \
	MIX(Y10)                       \
	VPSHUFB    Y13, Y0, Y0         \
	VPSRLD     $4, Y0, Y1          \
	VPAND      Y11, Y0, Y0         \
	VPAND      Y11, Y1, Y1         \
	VPSHUFB    Y0, Y12, Y0         \
	VPSHUFB    Y1, Y12, Y1         \
	VPSLLD     $4, Y0, Y0          \
	VPOR       Y1, Y0, Y0          \
	VPSRLD     X7, Y0, Y1          \
	VPSLLD     X6, Y0, Y0          \
	VPUNPCKLDQ Y0, Y1, Y2          \
	VPUNPCKHDQ Y0, Y1, Y3          \
	VPXOR      Y5, Y2, Y2          \
	VPXOR      Y5, Y3, Y3          \
	VMOVDQU    Y2, to(DI)          \
	VMOVDQU    Y3, (to+32)(DI)

// func scrambleAVX2(fractions *uint64, runs *Run, keys *Key, count, turn int)
TEXT ·scrambleAVX2(SB), NOSPLIT, $0-40
	MOVQ  fractions+0(FP), DI
	MOVQ  runs+8(FP), SI
	MOVQ  keys+16(FP), DX
	MOVQ  count+24(FP), CX
	MOVQ  turn+32(FP), BX
	VMOVQ BX, X6
	NEGQ  BX
	ADDQ  $32, BX
	VMOVQ BX, X7
	SPLAT($const_mixA, X8, Y8)
	SPLAT($const_mixB, X9, Y9)
	SPLAT($const_mixC, X10, Y10)
	SPLAT($0x0f0f0f0f, X11, Y11)
	VBROADCASTI128 nibbles<>(SB), Y12
	VBROADCASTI128 bytes<>(SB), Y13

run:
	VPBROADCASTQ Key_shift(DX), Y5
	EIGHT(0, 0)
	EIGHT(32, 64)
	ADDQ         $(4*const_RunLength), SI
	ADDQ         $(8*const_RunLength), DI
	ADDQ         $Key__size, DX
	DECQ         CX
	JNZ          run

	VZEROUPPER
	RET
