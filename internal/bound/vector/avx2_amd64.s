//go:build !purego

#include "textflag.h"

#define MULTIPLY ·multiplyAVX2
#define DOTS ·dotsAVX2
#define MIX ·mixAVX2
#define CLIP ·clipAVX2
#define INTEGERDOTS ·integerDotsAVX2

#define BYTES 32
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

#define ADDSCALAR(v, from) VBROADCASTSS from, V9; VFMADD231PS V8, V9, v
#define SPREAD(from, v) VMOVUPS from, v
#define FOLDFLOATS(v, y)
#define FOLDINTEGERS(v, y)

#include "kernels_amd64.h"
