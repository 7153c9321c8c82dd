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
        a.flip_words(by % 8),
        a.count_bytes(),
        a.sum_bytes(),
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
        if avx512::available(false) {
            assert_eq!(results::<avx512::Avx512<false>>(&a, &b, by), expected);
        }
        if avx512::available(true) {
            assert_eq!(results::<avx512::Avx512<true>>(&a, &b, by), expected);
            let shuffled = avx512::Avx512::<true>::load(&a).shuffle_bytes(Lanes::load(&b));
            let [a, b]: [[u8; 64]; 2] = bytemuck::cast([a, b]);
            let expected = b.map(|place| a[usize::from(place % 64)]);
            assert_eq!(shuffled.map(Lanes::block), Some(bytemuck::cast(expected)));
        }
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn each_vector_path_permutes_as_defined() {
    use super::{avx2, avx512};
    fn permuted<V: Lanes>(block: &Block, width: usize, targets: &[u8; 16]) -> Option<Block> {
        V::load(block).permute(width, targets).map(V::block)
    }
    let mut rng = fastrand::Rng::with_seed(2);
    for width in (0..=9).cycle().take(500) {
        let mut targets = std::array::from_fn(|channel| channel as u8);
        rng.shuffle(&mut targets[..width]);
        let (mut block, mut expected) = ([0; 8], [0; 8]);
        for v in (0..1 << width).filter(|_| rng.bool()) {
            let moved: usize = (0..width).map(|c| (v >> c & 1) << targets[c]).sum();
            block[v / 64] |= 1 << (v % 64);
            expected[moved / 64] |= 1 << (moved % 64);
        }
        if avx2::available() && width <= 8 {
            assert_eq!(permuted::<avx2::Avx2>(&block, width, &targets), Some(expected));
        }
        if avx512::available(false) {
            assert_eq!(permuted::<avx512::Avx512<false>>(&block, width, &targets), Some(expected));
        }
        if avx512::available(true) {
            assert_eq!(permuted::<avx512::Avx512<true>>(&block, width, &targets), Some(expected));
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
