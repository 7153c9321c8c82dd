// Sorts random arrays of 16 keys of the type KEY, each with a payload, with one call for each.
#include <numeric>
#include <random>
#include <utility>

#include "payload.hpp"
#include "race.hpp"

constexpr int ARRAYS = 4096;

using Pair = std::pair<KEY, int>;

// The same records as two arrays and as pairs, so that no sort is timed with a conversion.
struct Records {
    KEY keys[16];
    int payloads[16];
    Pair pairs[16];
    bool pairs_are_sorted;

    Pair sorted(int c) const { return pairs_are_sorted ? pairs[c] : Pair(keys[c], payloads[c]); }

    bool operator==(const Records &other) const {
        for (int c = 0; c < 16; c++) {
            if (sorted(c) != other.sorted(c)) return false;
        }
        return true;
    }
};

extern "C" void payload_c(KEY *v, int *p);
extern "C" void stable_c(KEY *v, int *p);
__attribute__((noinline)) void payload_cpp(KEY *v, int *p) { sort16_payload(v, p); }

void library(const Records *, Records *arrays) {
    const auto by_key = [](const Pair &a, const Pair &b) { return a.first < b.first; };
    for (int a = 0; a < ARRAYS; a++) {
        std::stable_sort(arrays[a].pairs, arrays[a].pairs + 16, by_key);
        arrays[a].pairs_are_sorted = true;
    }
}

template <void sort(KEY *, int *)>
void each(const Records *, Records *arrays) {
    for (int a = 0; a < ARRAYS; a++) sort(arrays[a].keys, arrays[a].payloads);
}

int main() {
    std::mt19937 random(1);
    std::vector<Records> input(ARRAYS);
    // The keys are distinct, so that the sorts that are not stable have one right output too.
    for (Records &records : input) {
        std::iota(records.keys, records.keys + 16, KEY(0));
        std::shuffle(records.keys, records.keys + 16, random);
        std::iota(records.payloads, records.payloads + 16, 0);
        for (int c = 0; c < 16; c++) records.pairs[c] = {records.keys[c], c};
    }
    return race<Records>({{"C", each<payload_c>},
                          {"C++", each<payload_cpp>},
                          {"stable", each<stable_c>},
                          {"std::stable_sort", library}},
                         input, ARRAYS, 200);
}
