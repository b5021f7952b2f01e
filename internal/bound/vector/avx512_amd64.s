//go:build !purego

#include "textflag.h"

#define MULTIPLY ·multiplyAVX512
#define DOTS ·dotsAVX512
#define MIX ·mixAVX512
#define CLIP ·clipAVX512
#define INTEGERDOTS ·integerDotsAVX512

#define BYTES 64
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

#define ADDSCALAR(v, from) VFMADD231PS.BCST from, V8, v
#define SPREAD(from, v) VBROADCASTF32X8 from, v
#define FOLDFLOATS(v, y) VEXTRACTF32X8 $1, v, Y12; VADDPS Y12, y, y
#define FOLDINTEGERS(v, y) VEXTRACTI64X4 $1, v, Y12; VPADDQ Y12, y, y

#include "kernels_amd64.h"
