//go:build !purego

#include "textflag.h"

// func leastSumKernel(a, b *float64, n, slots int) float64
TEXT ·leastSumKernel(SB), NOSPLIT, $0-40
	MOVQ   a+0(FP), SI
	MOVQ   b+8(FP), DI
	MOVQ   n+16(FP), CX
	MOVQ   slots+24(FP), DX
	SHLQ   $3, CX           // bytes in a field
	SHLQ   $5, DX           // bytes in a block
	XORQ   AX, AX
	VXORPD Y0, Y0, Y0       // the sum

block:
	// Two minima, one from each end of the block, meet in the middle.
	LEAQ    -32(AX)(DX*1), BX
	LEAQ    (AX)(DX*1), R8
	VMOVUPD (SI)(AX*1), Y1
	VADDPD  (DI)(AX*1), Y1, Y1
	VMOVUPD (SI)(BX*1), Y2
	VADDPD  (DI)(BX*1), Y2, Y2
	JMP     inwards

pair:
	VMOVUPD (SI)(AX*1), Y3
	VADDPD  (DI)(AX*1), Y3, Y3
	VMINPD  Y3, Y1, Y1
	VMOVUPD (SI)(BX*1), Y4
	VADDPD  (DI)(BX*1), Y4, Y4
	VMINPD  Y4, Y2, Y2

inwards:
	ADDQ $32, AX
	SUBQ $32, BX
	CMPQ AX, BX
	JLE  pair

	VMINPD Y2, Y1, Y1
	VADDPD Y1, Y0, Y0
	MOVQ   R8, AX
	CMPQ   AX, CX
	JLT    block

	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VUNPCKHPD    X0, X0, X1
	VADDSD       X1, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+32(FP)
	RET

// func addKernel(sum, a, b *float64, n int)
TEXT ·addKernel(SB), NOSPLIT, $0-32
	MOVQ sum+0(FP), DX
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DI
	MOVQ n+24(FP), CX
	XORQ AX, AX

vector:
	VMOVUPD (SI)(AX*8), Y0
	VADDPD  (DI)(AX*8), Y0, Y0
	VMOVUPD Y0, (DX)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     vector
	VZEROUPPER
	RET
