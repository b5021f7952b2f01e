//go:build !purego

#include "textflag.h"

// func priceKernel(used uint64, exams *[64]int32, left, entered *int16, stride int,
//	kernel *[32]int16, opposite *uint64, limit int64, q *quote) (lone, cheap uint64)
TEXT ·priceKernel(SB), NOSPLIT, $0-88
	MOVQ used+0(FP), AX
	MOVQ exams+8(FP), SI
	MOVQ left+16(FP), R8
	MOVQ entered+24(FP), R9
	MOVQ stride+32(FP), R10
	MOVQ kernel+40(FP), DX
	MOVQ opposite+48(FP), R11
	MOVQ q+64(FP), DI
	XORL R12, R12              // lone
	XORL R13, R13              // cheap
	TESTQ AX, AX
	JZ   done
	VMOVDQU (DX), Y2
	VMOVDQU 32(DX), Y3

exam:
	TZCNTQ  AX, CX
	MOVLQSX (SI)(CX*4), DX
	MOVQ    (R11)(DX*8), R14
	IMULQ   R10, DX
	VPMADDWD (R8)(DX*2), Y2, Y0
	VPMADDWD (R9)(DX*2), Y3, Y1
	VPADDD  Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD  X1, X0, X0
	VPSHUFD $0x4e, X0, X1
	VPADDD  X1, X0, X0
	VPSHUFD $0xb1, X0, X1
	VPADDD  X1, X0, X0
	VMOVD   X0, DX
	MOVLQSX DX, DX
	MOVQ    DX, (DI)(CX*8)     // q.delta
	MOVQ    R14, 512(DI)(CX*8) // q.links

	// Both masks grow without a branch: neither outcome is predictable.
	BLSIQ   AX, BX
	MOVQ    BX, CX
	ORQ     R12, BX
	ORQ     R13, CX
	TESTQ   R14, R14
	CMOVQEQ BX, R12
	CMPQ    DX, limit+56(FP)
	CMOVQLE CX, R13
	BLSRQ   AX, AX
	JNZ     exam
	VZEROUPPER

done:
	MOVQ R12, lone+72(FP)
	MOVQ R13, cheap+80(FP)
	RET

// func relinkKernel(neighbours, weights *int32, n int, from, to *int16, stride int,
//	left, entered *uint64, leftBit, enteredBit uint64)
TEXT ·relinkKernel(SB), NOSPLIT, $0-80
	MOVQ neighbours+0(FP), SI
	MOVQ weights+8(FP), DI
	MOVQ n+16(FP), CX
	MOVQ from+24(FP), R8
	MOVQ to+32(FP), R9
	MOVQ stride+40(FP), R10
	MOVQ left+48(FP), R11
	MOVQ entered+56(FP), R12
	MOVQ leftBit+64(FP), R13
	MOVQ enteredBit+72(FP), BX

neighbour:
	MOVLQSX -4(SI)(CX*4), AX
	MOVL  -4(DI)(CX*4), DX
	XORQ  R13, (R11)(AX*8)
	XORQ  BX, (R12)(AX*8)
	IMULQ R10, AX
	SUBW  DX, (R8)(AX*2)
	ADDW  DX, (R9)(AX*2)
	DECQ  CX
	JNZ   neighbour
	RET

// func surveyKernel(load *int16, owed *int32, taps *[12]int16, blocks int, costs *int32,
//	here int, limit int32, cheap *uint64)
TEXT ·surveyKernel(SB), NOSPLIT, $0-64
	MOVQ load+0(FP), SI
	MOVQ owed+8(FP), DX
	MOVQ taps+16(FP), AX
	MOVQ blocks+24(FP), CX
	MOVQ costs+32(FP), DI
	VPBROADCASTD 0(AX), Y7
	VPBROADCASTD 4(AX), Y8
	VPBROADCASTD 8(AX), Y9
	VPBROADCASTD 12(AX), Y10
	VPBROADCASTD 16(AX), Y11
	VPBROADCASTD 20(AX), Y12

// TAP adds two taps to the even cells in Y0 and to the odd cells in Y1.
#define TAP(offset, pair) \
	VPMADDWD offset(SI), pair, Y2;   \
	VPMADDWD offset+2(SI), pair, Y3; \
	VPADDD   Y2, Y0, Y0;             \
	VPADDD   Y3, Y1, Y1

block:
	VPMADDWD (SI), Y7, Y0
	VPMADDWD 2(SI), Y7, Y1
	TAP(4, Y8)
	TAP(8, Y9)
	TAP(12, Y10)
	TAP(16, Y11)
	TAP(20, Y12)
	VPUNPCKLDQ Y1, Y0, Y2
	VPUNPCKHDQ Y1, Y0, Y3
	VPERM2I128 $0x20, Y3, Y2, Y0
	VPERM2I128 $0x31, Y3, Y2, Y1
	VPADDD  (DX), Y0, Y0
	VPADDD  32(DX), Y1, Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ $32, SI
	ADDQ $64, DX
	ADDQ $64, DI
	DECQ CX
	JNZ  block

	MOVQ costs+32(FP), DI
	MOVQ here+40(FP), AX
	MOVQ blocks+24(FP), CX
	MOVQ cheap+56(FP), DX
	MOVL (DI)(AX*4), AX
	ADDL limit+48(FP), AX
	INCL AX
	VMOVD AX, X0
	VPBROADCASTD X0, Y0

compare:
	VPCMPGTD (DI), Y0, Y1
	VPCMPGTD 32(DI), Y0, Y2
	VMOVMSKPS Y1, AX
	VMOVMSKPS Y2, BX
	SHLL $8, BX
	ORL  BX, AX
	MOVW AX, (DX)
	ADDQ $64, DI
	ADDQ $2, DX
	DECQ CX
	JNZ  compare
	VZEROUPPER
	RET

// func shiftKernel(bonds *bond, n int, loadFrom, loadTo *int16, owedFrom, owedTo *int32)
TEXT ·shiftKernel(SB), NOSPLIT, $0-48
	MOVQ bonds+0(FP), SI
	MOVQ n+8(FP), CX
	MOVQ loadFrom+16(FP), R8
	MOVQ loadTo+24(FP), R9
	MOVQ owedFrom+32(FP), R10
	MOVQ owedTo+40(FP), R11

bond:
	MOVL (SI), AX  // row
	MOVL 4(SI), BX // weight
	MOVL 8(SI), DX // fine
	SUBW BX, (R8)(AX*2)
	ADDW BX, (R9)(AX*2)
	SUBL DX, (R10)(AX*4)
	ADDL DX, (R11)(AX*4)
	ADDQ $12, SI
	DECQ CX
	JNZ  bond
	RET
