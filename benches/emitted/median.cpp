// Filters an image of noise, whose pixels have the type PIXEL.
#include <cstddef>
#include <cstdint>
#include <random>

#include "race.hpp"

constexpr int WIDTH = 1026, HEIGHT = 130;

extern "C" void filter(const PIXEL *in, PIXEL *out, std::ptrdiff_t width, std::ptrdiff_t height);

void emitted(const PIXEL *in, PIXEL *out) { filter(in, out, WIDTH, HEIGHT); }

void library(const PIXEL *in, PIXEL *out) {
    for (int y = 1; y + 1 < HEIGHT; y++) {
        for (int x = 1; x + 1 < WIDTH; x++) {
            PIXEL window[9];
            for (int i = 0; i < 9; i++) window[i] = in[(y + i / 3 - 1) * WIDTH + x + i % 3 - 1];
            std::nth_element(window, window + 4, window + 9);
            out[y * WIDTH + x] = window[4];
        }
    }
}

int main() {
    std::mt19937 random(1);
    std::vector<PIXEL> image(WIDTH * HEIGHT);
    for (PIXEL &pixel : image) pixel = static_cast<PIXEL>(random() % 256);
    const int pixels = (WIDTH - 2) * (HEIGHT - 2);
    return race<PIXEL>({{"--value", emitted}, {"std::nth_element", library}}, image, pixels, 20);
}
