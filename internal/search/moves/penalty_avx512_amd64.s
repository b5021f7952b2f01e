//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define CHEAP ·cheapAVX512
#define SHIFT ·shiftAVX512

#define LANES 16
#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11

#define SIGNED(signs, v, into) VPMULLD signs, v, into
#define BELOW(from, v, into) VPCMPGTD from, v, K1; KMOVW K1, into

#include "penalty_amd64.h"
