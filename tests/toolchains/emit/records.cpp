// Sorts records by key, for every list of five keys below five.
#include "all.hpp"

#include <algorithm>
#include <cassert>
#include <cstdio>
#include <vector>

struct Small {
    int key, origin;
};

struct MoveOnly {
    int key, origin;
    MoveOnly(int k, int o) : key(k), origin(o) {}
    MoveOnly(MoveOnly &&other) : key(other.key), origin(other.origin) { other.origin = -1; }
    MoveOnly &operator=(MoveOnly &&other) {
        key = other.key;
        origin = other.origin;
        other.origin = -1;
        return *this;
    }
};

template <class Record>
void check(const int (&keys)[5], const int (&sorted)[5]) {
    std::vector<Record> records;
    for (int c = 0; c < 5; c++) records.push_back(Record{keys[c], c});
    int comparisons = 0, origins = 0;
    auto by_key = [&](const Record &a, const Record &b) { return ++comparisons && a.key < b.key; };

    const Record &median = median5(records.cbegin(), by_key);
    assert(median.key == sorted[2] && &median == &records[std::size_t(median.origin)]);

    comparisons = 0;
    sort5(records.begin(), by_key);
    for (std::size_t c = 0; c < 5; c++) {
        assert(records[c].key == sorted[c] && keys[records[c].origin] == sorted[c]);
        origins |= 1 << records[c].origin;
    }
    assert(comparisons == 9 && origins == 31);
}

// The same with a payload, and in a stable order. Each takes one comparison for each comparator.
template <class Record>
void check_more(const int (&keys)[5], const int (&sorted)[5]) {
    int comparisons = 0, stable[5] = {0, 1, 2, 3, 4}, indices[5];
    std::stable_sort(stable, stable + 5, [&](int a, int b) { return keys[a] < keys[b]; });
    auto by_key = [&](const Record &a, const Record &b) { return ++comparisons && a.key < b.key; };
    for (bool is_stable : {false, true}) {
        std::vector<Record> records, payloads;
        for (int c = 0; c < 5; c++) records.push_back(Record{keys[c], c});
        for (int c = 0; c < 5; c++) payloads.push_back(Record{0, c});
        sort5_stable_indices(records.cbegin(), indices, by_key);
        assert(std::equal(indices, indices + 5, stable));
        if (is_stable) sort5_stable_payload(records.begin(), payloads.begin(), by_key);
        else sort5_payload(records.begin(), payloads.begin(), by_key);
        for (std::size_t c = 0; c < 5; c++) {
            assert(records[c].key == sorted[c] && keys[records[c].origin] == sorted[c]);
            assert(payloads[c].origin == records[c].origin);
            assert(!is_stable || records[c].origin == stable[c]);
        }
    }
    assert(comparisons == 4 * 9);
}

bool greater(int a, int b) { return a > b; }

int main() {
    int input = 0;
    for (; input < 3125; input++) {
        int keys[5], sorted[5];
        for (int c = 0, rest = input; c < 5; c++, rest /= 5) keys[c] = sorted[c] = rest % 5;
        std::sort(sorted, sorted + 5);
        check<Small>(keys, sorted);
        check<MoveOnly>(keys, sorted);
        check_more<Small>(keys, sorted);
        check_more<MoveOnly>(keys, sorted);

        // The elements of this vector have no address.
        std::vector<bool> bits(keys, keys + 5);
        assert(median5(bits.begin()) == (sorted[2] != 0));
        sort5(bits.begin());
        assert(bits == std::vector<bool>(sorted, sorted + 5));

        sort5(std::reverse_iterator<int *>(keys + 5), greater);
        assert(std::equal(keys, keys + 5, sorted));
    }
    std::printf("%d inputs", input);
}
