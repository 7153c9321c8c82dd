// Sorts random arrays of 16 floats, with one call for each.
#include <random>

#include "race.hpp"
#include "sort16.hpp"

constexpr int ARRAYS = 4096;

extern "C" void emitted_c(float *v);
extern "C" void by_hand(float *v);
__attribute__((noinline)) void emitted_cpp(float *v) { sort16(v); }
__attribute__((noinline)) void library(float *v) { std::sort(v, v + 16); }

template <void sort(float *)>
void each(const float *, float *arrays) {
    for (int a = 0; a < ARRAYS; a++) sort(arrays + 16 * a);
}

int main() {
    std::mt19937 random(1);
    std::vector<float> input(16 * ARRAYS);
    for (float &value : input) value = std::uniform_real_distribution<float>(-1, 1)(random);
    return race<float>({{"C", each<emitted_c>},
                        {"C++", each<emitted_cpp>},
                        {"by hand", each<by_hand>},
                        {"std::sort", each<library>}},
                       input, ARRAYS, 200);
}
