// Sorts records by key, for every list of five keys below five.
#include "median5.hpp"
#include "sort5.hpp"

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

bool greater(int a, int b) { return a > b; }

int main() {
    int input = 0;
    for (; input < 3125; input++) {
        int keys[5], sorted[5];
        for (int c = 0, rest = input; c < 5; c++, rest /= 5) keys[c] = sorted[c] = rest % 5;
        std::sort(sorted, sorted + 5);
        check<Small>(keys, sorted);
        check<MoveOnly>(keys, sorted);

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
