// The kernels of thaw_table.go, for registers V0..V11 of LANES numbers. The file that includes this one
// also defines SIGNED, which multiplies by -1, 0 or 1, and BELOW, which marks the numbers below those of v.

#define BYTES (4*LANES)

// func cheap(costs *int32, slots int, limit int32) uint64
TEXT CHEAP(SB), NOSPLIT, $0-32
	MOVQ         costs+0(FP), SI
	MOVQ         slots+8(FP), CX
	VPBROADCASTD limit+16(FP), V0
	XORL         AX, AX

vector:
	BELOW(-BYTES(SI)(CX*4), V0, BX)
	SHLQ $LANES, AX
	ORQ  BX, AX
	SUBQ $LANES, CX
	JG   vector
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET

// CHANGES loads what one student, and a fine of 1, add to the kth vector from column R8.
#define CHANGES(k, student, fine) \
	VMOVUPS (k*BYTES)(R10)(R8*4), student;         \
	VPSUBD  (k*BYTES)(R11)(R8*4), student, student; \
	VMOVUPS (k*BYTES)(R12)(R8*4), fine;            \
	VPSUBD  (k*BYTES)(R13)(R8*4), fine, fine

// BOND points AX at the row of bond CX. In V8 its weight is the upper half of each lane.
#define BOND \
	MOVWQZX      -4(SI)(CX*4), AX; \
	VPBROADCASTD -4(SI)(CX*4), V8; \
	VPBROADCASTD -4(DI)(CX*4), V9; \
	IMULQ        BX, AX

#define ADD(k, student, fine) \
	VPMADDWD student, V8, V10;              \
	SIGNED(fine, V9, V11);                  \
	VPADDD   (k*BYTES)(DX)(AX*4), V10, V10; \
	VPADDD   V11, V10, V10;                 \
	VMOVUPS  V10, (k*BYTES)(DX)(AX*4)

// func shift(s *shifting, first, end int)
//
// Up to four vectors of each row are changed in one pass over the bonds.
TEXT SHIFT(SB), NOSPLIT, $0-24
	MOVQ s+0(FP), R14
	MOVQ first+8(FP), R8
	MOVQ end+16(FP), R9
	MOVQ shifting_bonds(R14), SI
	MOVQ shifting_fines(R14), DI
	MOVQ shifting_width(R14), BX
	MOVQ shifting_entered(R14), R10
	MOVQ shifting_left(R14), R11
	MOVQ shifting_to(R14), R12
	MOVQ shifting_from(R14), R13
	ANDQ $-LANES, R8

pass:
	MOVQ shifting_n(R14), CX
	MOVQ shifting_costs(R14), DX
	LEAQ (DX)(R8*4), DX
	MOVQ R9, AX
	SUBQ R8, AX
	CHANGES(0, V0, V1)
	CMPQ AX, $LANES
	JLE  one
	CHANGES(1, V2, V3)
	CMPQ AX, $(2*LANES)
	JLE  two
	CHANGES(2, V4, V5)
	CMPQ AX, $(3*LANES)
	JLE  three
	CHANGES(3, V6, V7)

four:
	BOND
	ADD(0, V0, V1)
	ADD(1, V2, V3)
	ADD(2, V4, V5)
	ADD(3, V6, V7)
	DECQ CX
	JNZ  four
	ADDQ $(4*LANES), R8
	CMPQ R8, R9
	JL   pass
	VZEROUPPER
	RET

three:
	BOND
	ADD(0, V0, V1)
	ADD(1, V2, V3)
	ADD(2, V4, V5)
	DECQ CX
	JNZ  three
	VZEROUPPER
	RET

two:
	BOND
	ADD(0, V0, V1)
	ADD(1, V2, V3)
	DECQ CX
	JNZ  two
	VZEROUPPER
	RET

one:
	BOND
	ADD(0, V0, V1)
	DECQ CX
	JNZ  one
	VZEROUPPER
	RET
