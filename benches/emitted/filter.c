// A 3x3 median filter, as a user would write it. The border is left alone.
#include "median9.h"

void filter(const PIXEL *restrict in, PIXEL *restrict out, ptrdiff_t width, ptrdiff_t height) {
    for (ptrdiff_t y = 1; y + 1 < height; y++) {
        for (ptrdiff_t x = 1; x + 1 < width; x++) {
            const PIXEL *p = in + y * width + x;
            const PIXEL window[9] = {
                p[-width - 1], p[-width], p[-width + 1],
                p[-1],         p[0],      p[1],
                p[width - 1],  p[width],  p[width + 1],
            };
            out[y * width + x] = median9(window);
        }
    }
}
