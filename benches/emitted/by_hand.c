// The network of network.inc, as the scalar minimum and maximum instructions of SSE.
#include <xmmintrin.h>

#define CHANNELS(X) \
    X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15)
#define LOAD(c) __m128 x##c = _mm_load_ss(v + c);
#define STORE(c) _mm_store_ss(v + c, x##c);
#define ORDER(i, j)                                \
    {                                              \
        const __m128 min = _mm_min_ss(x##j, x##i); \
        x##j = _mm_max_ss(x##i, x##j);             \
        x##i = min;                                \
    }

void by_hand(float *v) {
    CHANNELS(LOAD)
#include "network.inc"
    CHANNELS(STORE)
}
