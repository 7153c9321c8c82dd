// Filters an image of noise, whose pixels have the type PIXEL, with a window of K x K.
#include <cstddef>
#include <cstdint>
#include <random>

#include "race.hpp"

constexpr int WIDTH = 1024 + K - 1, HEIGHT = 128 + K - 1;

extern "C" void filter(const PIXEL *in, PIXEL *out, std::ptrdiff_t width, std::ptrdiff_t height);

void plain(const PIXEL *in, PIXEL *out) { filter(in, out, WIDTH, HEIGHT); }

#if defined(BY_COLUMNS)
// The filter of docs/emit.md.
extern "C" void filter_row(const PIXEL *in, PIXEL *out, std::ptrdiff_t width);

void by_columns(const PIXEL *in, PIXEL *out) {
    for (int y = 0; y + K <= HEIGHT; y++) filter_row(in + y * WIDTH, out + y * WIDTH, WIDTH);
}
#endif

void library(const PIXEL *in, PIXEL *out) {
    for (int y = 0; y + K <= HEIGHT; y++) {
        for (int x = 0; x + K <= WIDTH; x++) {
            PIXEL window[K * K];
            for (int i = 0; i < K * K; i++) window[i] = in[(y + i / K) * WIDTH + x + i % K];
            std::nth_element(window, window + K * K / 2, window + K * K);
            out[y * WIDTH + x] = window[K * K / 2];
        }
    }
}

int main() {
    std::mt19937 random(1);
    std::vector<PIXEL> image(WIDTH * HEIGHT);
    for (PIXEL &pixel : image) pixel = static_cast<PIXEL>(random() % 256);
    const std::vector<Runner<PIXEL>> runners = {
        {"std::nth_element", library},
        {"plain", plain},
#if defined(BY_COLUMNS)
        {"by columns", by_columns},
#endif
    };
    return race<PIXEL>(runners, image, 1024 * 128, 20);
}
