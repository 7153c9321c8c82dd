//! A 512-bit vector, in four implementations, and the choice between them at run time.
//!
//! Every kernel of `sets` is written once, over [`Lanes`], and entered through [`dispatch`]. The
//! portable implementation defines what each operation means, and a test holds the others to it.
//!
//! The vector types are sound only on a CPU that has their instructions. Nothing but `dispatch`
//! names them, after it has asked the CPU.

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
pub mod portable;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

/// 512 bits in memory.
pub type Block = [u64; 8];

/// 512 bits in registers: 8 words, 16 halves or 64 bytes, lowest first.
pub trait Lanes: Copy {
    fn load(block: &Block) -> Self;
    fn block(self) -> Block;
    fn splat(word: u64) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn without(self, other: Self) -> Self;
    /// Moves bit `v` to `v ^ by`, for `by < 512`.
    fn flip(self, by: usize) -> Self;
    /// Moves word `w` to `w ^ by`, for a constant `by < 8`.
    #[inline(always)]
    fn flip_words(self, by: usize) -> Self {
        let words = self.block();
        let mut moved = words;
        for (number, word) in moved.iter_mut().enumerate() {
            *word = words[number ^ by];
        }
        Self::load(&moved)
    }

    fn shl_words(self, bits: u32) -> Self;
    fn shr_words(self, bits: u32) -> Self;
    /// The number of ones in each byte.
    fn count_bytes(self) -> Self;
    /// The sum of the bytes of each word.
    fn sum_bytes(self) -> Self;
    /// The number of ones in each word.
    #[inline(always)]
    fn count_words(self) -> Self {
        self.count_bytes().sum_bytes()
    }
    /// One bit for each word that is zero.
    fn zero_words(self) -> u8;
    /// One byte for each word, which must be below 2^31: the word, or 255 if that is less.
    fn pack_words(self) -> u64;

    fn add_halves(self, other: Self) -> Self;
    fn sub_halves(self, other: Self) -> Self;
    /// One bit for each half that is negative.
    fn negative_halves(self) -> u16;

    fn min_bytes(self, other: Self) -> Self;
    fn max_bytes(self, other: Self) -> Self;
    /// By how much each byte passes the other's, or 0.
    fn excess_bytes(self, other: Self) -> Self;
    /// One bit for each byte that is below the other's.
    fn bytes_below(self, other: Self) -> u64;

    /// Moves each bit `c` of the positions below `2^width` to `targets[c]`, if the CPU can do that
    /// faster than by exchanges. No other position holds a one.
    #[inline(always)]
    fn permute(self, _width: usize, _targets: &[u8; 16]) -> Option<Self> {
        None
    }

    /// For each byte of `places`, the byte at that place, if the CPU has an instruction for it.
    #[inline(always)]
    fn shuffle_bytes(self, _places: Self) -> Option<Self> {
        None
    }

    #[inline(always)]
    fn sum_words(self) -> u64 {
        self.block().iter().fold(0, |sum, &word| sum.wrapping_add(word))
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.zero_words() == u8::MAX
    }

    #[inline(always)]
    fn splat_half(half: i32) -> Self {
        Self::splat(u64::from(half as u32) * 0x1_0000_0001)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Path {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// Only the unit tests of a development build have it, so that the rest compiles sooner.
    #[cfg(all(target_arch = "x86_64", any(test, not(debug_assertions))))]
    Avx512Bw,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// The widest path that the CPU has. `SNSEARCH_KERNELS=avx512bw`, `avx2` or `portable` asks for a
/// narrower one.
pub static PATH: LazyLock<Path> = LazyLock::new(|| {
    let asked = std::env::var("SNSEARCH_KERNELS").unwrap_or_default();
    match asked.as_str() {
        "portable" => Path::Portable,
        #[cfg(target_arch = "x86_64")]
        "avx2" if avx2::available() => Path::Avx2,
        #[cfg(target_arch = "x86_64")]
        _ if asked != "avx512bw" && avx512::available(true) => Path::Avx512,
        #[cfg(all(target_arch = "x86_64", any(test, not(debug_assertions))))]
        _ if avx512::available(false) => Path::Avx512Bw,
        #[cfg(target_arch = "x86_64")]
        _ if avx2::available() => Path::Avx2,
        _ => Path::Portable,
    }
});

/// Evaluates the expression with `V` standing for the vector type of [`PATH`], where that type's
/// instructions are enabled. Only inlined code gains by them, so all that a kernel calls is
/// `#[inline(always)]`. A profile shows the kernel under the name of the function that it stands
/// in.
macro_rules! dispatch {
    ($V:ident => $kernel:expr) => {{
        use $crate::sets::lanes::{self, Path};
        match *lanes::PATH {
            Path::Portable => {
                #[allow(dead_code)]
                type $V = lanes::portable::Portable;
                fn portable<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                portable(#[inline(always)] || $kernel)
            }
            #[cfg(target_arch = "x86_64")]
            Path::Avx2 => dispatch!(
                avx2 "avx2,bmi1,bmi2,lzcnt,popcnt",
                $V = lanes::avx2::Avx2 => $kernel
            ),
            #[cfg(all(target_arch = "x86_64", any(test, not(debug_assertions))))]
            Path::Avx512Bw => dispatch!(
                avx512bw "avx2,bmi1,bmi2,lzcnt,popcnt" "avx512bw,avx512dq,avx512vl",
                $V = lanes::avx512::Avx512<false> => $kernel
            ),
            #[cfg(target_arch = "x86_64")]
            Path::Avx512 => dispatch!(
                avx512 "avx2,bmi1,bmi2,lzcnt,popcnt" "avx512bw,avx512dq,avx512vl"
                    "avx512vbmi,avx512bitalg,avx512vpopcntdq,gfni",
                $V = lanes::avx512::Avx512<true> => $kernel
            ),
        }
    }};
    ($name:ident $($features:literal)+, $V:ident = $vector:ty => $kernel:expr) => {{
        #[allow(dead_code)]
        type $V = $vector;
        $(#[target_feature(enable = $features)])+
        fn $name<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        let kernel = lanes::once(#[inline(always)] || $kernel);
        // Safety: the CPU has the instructions of `PATH`.
        unsafe { $name(kernel) }
    }};
}
pub(crate) use dispatch;

/// Lets a closure take an attribute, and be called once only.
#[inline(always)]
pub fn once<R>(kernel: impl FnOnce() -> R) -> impl FnOnce() -> R {
    kernel
}
