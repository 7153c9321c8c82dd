// Times several ways to turn one input into one output.
#pragma once

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <vector>

template <class T>
struct Runner {
    const char *label;
    // The output starts as a copy of the input.
    void (*run)(const T *input, T *output);
};

inline double thread_nanoseconds() {
    timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e9 * now.tv_sec + now.tv_nsec;
}

// Prints each runner's least CPU time for one of `items`. The runners take turns, so a busy machine
// slows them all alike. Returns an exit code, which is 0 only if they all gave the same output.
template <class T>
int race(const std::vector<Runner<T>> &runners, const std::vector<T> &input, int items, int rounds) {
    std::vector<double> least(runners.size(), 1e300);
    std::vector<T> output, expected;
    for (int round = 0; round < rounds; round++) {
        for (std::size_t r = 0; r < runners.size(); r++) {
            output = input;
            const double start = thread_nanoseconds();
            runners[r].run(input.data(), output.data());
            least[r] = std::min(least[r], thread_nanoseconds() - start);
            if (expected.empty()) expected = output;
            if (output != expected) {
                std::fprintf(stderr, "%s and %s disagree\n", runners[r].label, runners[0].label);
                return 1;
            }
        }
    }
    for (std::size_t r = 0; r < runners.size(); r++) {
        std::printf("%f %s\n", least[r] / items, runners[r].label);
    }
    return 0;
}
