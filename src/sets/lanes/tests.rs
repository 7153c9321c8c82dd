use super::portable::Portable;
use super::{Block, Lanes};

/// The result of every operation.
fn results<V: Lanes>(a: &Block, b: &Block, by: usize) -> (Vec<Block>, [u64; 6]) {
    let (a, b, bits) = (V::load(a), V::load(b), by as u32 % 64);
    let vectors = [
        a.and(b),
        a.or(b),
        a.xor(b),
        a.without(b),
        a.flip(by),
        a.shl_words(bits),
        a.shr_words(bits),
        a.count_words(),
        a.add_halves(b),
        a.sub_halves(b),
        a.min_bytes(b),
        a.max_bytes(b),
        a.excess_bytes(b),
        V::splat_half(-(by as i32)),
    ];
    let sparse = a.and(b).shr_words(bits);
    let scalars = [
        sparse.zero_words().into(),
        sparse.is_zero().into(),
        a.shr_words(33 + bits % 31).pack_words(),
        a.negative_halves().into(),
        a.bytes_below(b),
        a.sum_words(),
    ];
    (vectors.map(V::block).to_vec(), scalars)
}

fn cases() -> impl Iterator<Item = (Block, Block, usize)> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut block = move || [(); 8].map(|()| rng.u64(..) & rng.u64(..));
    (0..4096).map(move |case| (block(), block(), case % 512))
}

#[test]
#[cfg(target_arch = "x86_64")]
fn each_vector_path_agrees_with_the_portable_one() {
    use super::{avx2, avx512};
    for (a, b, by) in cases() {
        let expected = results::<Portable>(&a, &b, by);
        if avx2::available() {
            assert_eq!(results::<avx2::Avx2>(&a, &b, by), expected);
        }
        if avx512::available() {
            assert_eq!(results::<avx512::Avx512>(&a, &b, by), expected);
        }
    }
}

#[test]
fn the_portable_shuffle_and_comparison_match_their_definitions() {
    let bit = |block: &Block, v: usize| block[v / 64] >> (v % 64) & 1;
    for (a, b, by) in cases().take(512) {
        let flipped = Portable::load(&a).flip(by).block();
        assert!((0..512).all(|v| bit(&a, v) == bit(&flipped, v ^ by)));
        let below = Portable::load(&a).bytes_below(Portable::load(&b));
        let [a, b]: [[u8; 64]; 2] = bytemuck::cast([a, b]);
        assert!((0..64).all(|byte| (below >> byte & 1 == 1) == (a[byte] < b[byte])));
    }
}
