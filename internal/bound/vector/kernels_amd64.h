// The kernels of portable.go, for registers V0..V11 of BYTES bytes. The file that includes this
// one also defines ADDSCALAR, which adds V8 times one float; SPREAD, which repeats eight floats over
// a register; and FOLDFLOATS and FOLDINTEGERS, which add its upper 32 bytes, if any, to its lower.

#define CLEAR4 \
	VXORPS X0, X0, X0; VXORPS X1, X1, X1; VXORPS X2, X2, X2; VXORPS X3, X3, X3

// EIGHTROWS applies op to the eight sums and the rows that start at first and fifth.
#define EIGHTROWS(op, first, fifth, stride, thrice) \
	op(V0, (first)); op(V1, (first)(stride*1)); op(V2, (first)(stride*2)); op(V3, (first)(thrice*1)); \
	op(V4, (fifth)); op(V5, (fifth)(stride*1)); op(V6, (fifth)(stride*2)); op(V7, (fifth)(thrice*1))

// EIGHTVECTORS applies op to the eight sums and the vectors that follow base.
#define EIGHTVECTORS(op, base) \
	op(V0, (0*BYTES)(base)); op(V1, (1*BYTES)(base)); op(V2, (2*BYTES)(base)); op(V3, (3*BYTES)(base)); \
	op(V4, (4*BYTES)(base)); op(V5, (5*BYTES)(base)); op(V6, (6*BYTES)(base)); op(V7, (7*BYTES)(base))

#define LOAD(v, from) VMOVUPS from, v
#define STORE(v, to) VMOVUPS v, to
#define ADDVECTOR(v, from) VFMADD231PS from, V8, v

// A tile of dst, eight rows by one vector, stays in registers.
TEXT MULTIPLY(SB), NOSPLIT, $0-112
	MOVQ dst_base+0(FP), DI
	MOVQ aRow+72(FP), R8
	SHLQ $2, R8
	LEAQ (R8)(R8*2), R9
	MOVQ aColumn+80(FP), R10
	SHLQ $2, R10
	MOVQ n+96(FP), R11
	SHLQ $2, R11
	LEAQ (R11)(R11*2), R12
	XORQ R13, R13 // first row of the tile

rows:
	XORQ R15, R15 // its first column, in bytes

tile:
	LEAQ  (DI)(R11*4), AX
	EIGHTROWS(LOAD, DI, AX, R11, R12)
	MOVQ  R13, SI
	IMULQ R8, SI
	ADDQ  a_base+24(FP), SI
	LEAQ  (SI)(R8*4), DX
	MOVQ  b_base+48(FP), BX
	ADDQ  R15, BX
	MOVQ  k+104(FP), CX

inner:
	VMOVUPS (BX), V8
	EIGHTROWS(ADDSCALAR, SI, DX, R8, R9)
	ADDQ    R10, SI
	ADDQ    R10, DX
	ADDQ    R11, BX
	DECQ    CX
	JNZ     inner

	EIGHTROWS(STORE, DI, AX, R11, R12)
	ADDQ $BYTES, DI
	ADDQ $BYTES, R15
	CMPQ R15, R11
	JLT  tile
	LEAQ (DI)(R11*4), DI
	ADDQ R12, DI
	ADDQ $8, R13
	CMPQ R13, m+88(FP)
	JLT  rows
	VZEROUPPER
	RET

#define ADDPRODUCT(v, at) VMOVUPS at(SI), V8; VFMADD231PS at(DX), V8, v

TEXT DOTS(SB), NOSPLIT, $0-120
	MOVQ  dst_base+0(FP), R8
	MOVQ  members_base+72(FP), R9
	MOVQ  members_len+80(FP), R10
	MOVQ  depth+112(FP), R11
	SHLQ  $5, R11 // bytes of a block
	MOVQ  R11, R12
	IMULQ blocks+104(FP), R12 // of a bundle
	MOVQ  stride+96(FP), R13

member:
	MOVLQSX (R9), DX
	IMULQ   R12, DX
	ADDQ    all_base+48(FP), DX
	MOVQ    own_base+24(FP), SI
	MOVQ    R8, DI
	MOVQ    blocks+104(FP), BX

block:
	CLEAR4
	MOVQ R11, CX

entries:
	ADDPRODUCT(V0, (0*BYTES))
	ADDPRODUCT(V1, (1*BYTES))
	ADDPRODUCT(V2, (2*BYTES))
	ADDPRODUCT(V3, (3*BYTES))
	ADDQ $(4*BYTES), SI
	ADDQ $(4*BYTES), DX
	SUBQ $(4*BYTES), CX
	JNZ  entries

	VADDPS  V1, V0, V0
	VADDPS  V3, V2, V2
	VADDPS  V2, V0, V0
	FOLDFLOATS(V0, Y0)
	VMOVUPS Y0, (DI)
	ADDQ    $32, DI
	DECQ    BX
	JNZ     block
	LEAQ    (R8)(R13*4), R8
	ADDQ    $4, R9
	DECQ    R10
	JNZ     member
	VZEROUPPER
	RET

// Eight vectors of dst stay in registers while all members are added to them.
TEXT MIX(SB), NOSPLIT, $0-120
	MOVQ  dst_base+0(FP), DI
	MOVQ  factors_base+24(FP), R8
	MOVQ  all_base+48(FP), R9
	MOVQ  members_base+72(FP), R10
	MOVQ  depth+112(FP), R11
	SHLQ  $5, R11
	MOVQ  blocks+104(FP), BX
	MOVQ  R11, R12
	IMULQ BX, R12
	MOVQ  stride+96(FP), R13

block:
	MOVQ R11, CX

entries:
	EIGHTVECTORS(LOAD, DI)
	MOVQ R8, SI
	XORQ AX, AX

member:
	MOVLQSX (R10)(AX*4), DX
	IMULQ   R12, DX
	ADDQ    R9, DX
	SPREAD((SI), V8)
	EIGHTVECTORS(ADDVECTOR, DX)
	LEAQ    (SI)(R13*4), SI
	INCQ    AX
	CMPQ    AX, members_len+80(FP)
	JLT     member

	EIGHTVECTORS(STORE, DI)
	ADDQ $(8*BYTES), DI
	ADDQ $(8*BYTES), R9
	SUBQ $(8*BYTES), CX
	JNZ  entries
	ADDQ $32, R8
	DECQ BX
	JNZ  block
	VZEROUPPER
	RET

TEXT CLIP(SB), NOSPLIT, $0-116
	MOVQ         x_base+0(FP), DI
	MOVQ         x_len+8(FP), CX
	MOVQ         dual_base+24(FP), SI
	MOVQ         cost_base+48(FP), BX
	MOVQ         wall_base+72(FP), DX
	VBROADCASTSS weight+96(FP), V8
	VBROADCASTSS step+100(FP), V9
	VBROADCASTSS gain+104(FP), V10
	VXORPS       X0, X0, X0
	XORQ         AX, AX

entries:
	VMOVUPS     (SI)(AX*4), V1
	VADDPS      (DI)(AX*4), V1, V2 // the whole
	VMOVUPS     (BX)(AX*4), V3
	VMOVUPS     (DX)(AX*4), V4
	VFMADD231PS V3, V8, V4
	VMINPS      V2, V4, V4         // the rest
	VSUBPS      V4, V2, V2
	VFMADD231PS V2, V3, V0
	VSUBPS      V1, V4, V2
	VFMADD231PS V2, V9, V1
	VMOVUPS     V1, (SI)(AX*4)
	VMULPS      V10, V4, V4
	VMOVUPS     V4, (DI)(AX*4)
	ADDQ        $(BYTES/4), AX
	CMPQ        AX, CX
	JLT         entries

	FOLDFLOATS(V0, Y0)
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	VMOVSS       X0, ret+112(FP)
	VZEROUPPER
	RET

// VPMULDQ multiplies the even entries; VMOVSHDUP puts the odd ones in their place.
#define ADDINTEGERS(v, row) \
	VPMULDQ row, V8, V10; VMOVSHDUP row, V11; VPMULDQ V11, V9, V11; VPADDQ V10, V11, V11; VPADDQ V11, v, v

#define STOREINTEGER(v, y, x, to) \
	FOLDINTEGERS(v, y); VEXTRACTI128 $1, y, X12; VPADDQ X12, x, x; VPSRLDQ $8, x, X12; VPADDQ X12, x, x; VMOVQ x, to

TEXT INTEGERDOTS(SB), NOSPLIT, $0-64
	MOVQ sums+0(FP), DI
	MOVQ rows_base+8(FP), SI
	MOVQ other_base+32(FP), DX
	MOVQ other_len+40(FP), CX
	MOVQ stride+56(FP), R8
	SHLQ $2, R8
	LEAQ (R8)(R8*2), R9
	CLEAR4

entries:
	VMOVUPS   (DX), V8
	VMOVSHDUP (DX), V9
	ADDINTEGERS(V0, (SI))
	ADDINTEGERS(V1, (SI)(R8*1))
	ADDINTEGERS(V2, (SI)(R8*2))
	ADDINTEGERS(V3, (SI)(R9*1))
	ADDQ      $BYTES, SI
	ADDQ      $BYTES, DX
	SUBQ      $(BYTES/4), CX
	JNZ       entries

	STOREINTEGER(V0, Y0, X0, 0(DI))
	STOREINTEGER(V1, Y1, X1, 8(DI))
	STOREINTEGER(V2, Y2, X2, 16(DI))
	STOREINTEGER(V3, Y3, X3, 24(DI))
	VZEROUPPER
	RET
