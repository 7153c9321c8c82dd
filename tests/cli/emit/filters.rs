//! The worked filters of `docs/emit.md`, as they stand there.

use crate::common::{Scratch, checkout};

/// Filters noise of few and of many levels, and compares with a sort of each window.
const MAIN: &str = r#"
    #include <stdio.h>
    #include <stdlib.h>
    #include "filter.c"
    enum { WIDTH = 301 };
    static int compare(const void *a, const void *b) { return *(const uint8_t *)a - *(const uint8_t *)b; }
    int main(void) {
        static uint8_t in[K * WIDTH], out[WIDTH];
        int right = 0;
        for (int levels = 2; levels <= 256; levels *= 2) {
            for (int i = 0; i < K * WIDTH; i++) in[i] = (uint8_t)(rand() % levels);
            filter_row(in, out, WIDTH);
            for (int x = 0; x + K <= WIDTH; x++) {
                uint8_t window[K * K];
                for (int i = 0; i < K * K; i++) window[i] = in[i / K * WIDTH + x + i % K];
                qsort(window, K * K, 1, compare);
                right += out[x] == window[K * K / 2];
            }
        }
        printf("%d", right);
    }"#;

#[test]
fn the_filters_of_the_docs_give_the_median_of_each_window() {
    let page = std::fs::read_to_string(checkout("docs/emit.md")).unwrap();
    let block = |language| page.split(&format!("```{language}\n")).nth(1)?.split("```").next();
    // A short search finds a network that is right, if a little larger.
    let script = block("sh").unwrap().replace("--trials 600", "--trials 5");
    assert!(script.contains("--trials 5") && script.contains("K=5"));
    for k in [3, 5] {
        let scratch = Scratch::new();
        scratch.write("filter.c", block("c").unwrap());
        scratch.write("main.c", MAIN);
        let snsearch =
            format!("snsearch() {{ '{}' --quiet \"$@\"; }}", env!("CARGO_BIN_EXE_snsearch"));
        let script = script.replace("K=5", &format!("K={k}"));
        let ran = scratch.shell(&format!("{snsearch}\n{script}cc -O1 -DK=$K main.c; ./a.out"));
        assert_eq!(ran.stdout, (8 * (301 - k + 1)).to_string());
    }
}
