//go:build !purego

#include "textflag.h"
#include "go_asm.h"

#define CHEAP ·cheapAVX2
#define SHIFT ·shiftAVX2

#define LANES 8
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11

#define SIGNED(signs, v, into) VPSIGND signs, v, into
#define BELOW(from, v, into) VPCMPGTD from, v, Y1; VMOVMSKPS Y1, into

#include "penalty_amd64.h"
