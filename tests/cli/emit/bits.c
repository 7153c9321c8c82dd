// Sorts every array of five special floats, as C or C++, and prints how many kept all of their bits.
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "sort5.h"

#if defined(WITHOUT_NAN)
#define ODD 0x80000002u // a second denormal
#else
#define ODD 0x7fc00001u
#endif

// Both zeros, a denormal, and -1.
static volatile uint32_t special[5] = {ODD, 0, 0x80000000u, 1, 0xbf800000u};

int main(void) {
    int kept = 0;
    for (int input = 0; input < 3125; input++) {
        uint32_t bits[5];
        float v[5];
        int missing[5] = {0}, right = 1;
        for (int c = 0, rest = input; c < 5; c++, rest /= 5) {
            bits[c] = special[rest % 5];
            missing[rest % 5]++;
        }
        const int has_least = missing[4] && (ODD == 0x80000002u || !missing[0]);
        memcpy(v, bits, sizeof v);
        sort5(v);
        memcpy(bits, v, sizeof v);
        for (int k = 0; k < 5; k++) {
            for (int c = 0; c < 5; c++) missing[k] -= bits[c] == special[k];
            right &= !missing[k];
        }
        kept += right && (!has_least || bits[0] == special[4]);
    }
    printf("%d", kept);
}
