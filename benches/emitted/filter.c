// A K x K median filter by one plain network, as a user would write it. The result lacks the border.
#include "median.h"

void filter(const PIXEL *restrict in, PIXEL *restrict out, ptrdiff_t width, ptrdiff_t height) {
    for (ptrdiff_t y = 0; y + K <= height; y++) {
        for (ptrdiff_t x = 0; x + K <= width; x++) {
            PIXEL window[K * K];
            for (int r = 0; r < K; r++) {
                for (int c = 0; c < K; c++) window[r * K + c] = in[(y + r) * width + x + c];
            }
            out[y * width + x] = median(window);
        }
    }
}
