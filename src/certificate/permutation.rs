//! A rearrangement of channels, with a stated direction.

use super::MAX_CHANNELS;

/// Moves the value on each channel `i` to channel `target(i)`.
///
/// It always covers 16 channels, four bits each, and leaves those that it was not told about alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Permutation(u64);

impl Permutation {
    pub const IDENTITY: Self = Self(0xfedc_ba98_7654_3210);

    /// Moves channel `i` to `targets[i]`. `None` unless they are `0..targets.len()` in some order.
    #[inline]
    pub fn from_targets(targets: &[u8]) -> Option<Self> {
        if targets.len() > MAX_CHANNELS {
            return None;
        }
        let (mut packed, mut seen) = (Self::IDENTITY.0, 0u32);
        for (channel, &target) in targets.iter().enumerate() {
            packed ^= (u64::from(target) ^ channel as u64) << (4 * channel);
            seen |= 1 << target.min(31);
        }
        (seen == (1 << targets.len()) - 1).then_some(Self(packed))
    }

    /// Makes new channel `k` carry old channel `sources[k]`. `None` as for [`Self::from_targets`].
    #[inline]
    pub fn from_sources(sources: &[u8]) -> Option<Self> {
        Self::from_targets(sources).map(Self::inverse)
    }

    /// Takes the target of channel `i` from bits `4i..4i+4`, for `i` below `channels`.
    /// Nothing is validated: the checker does that for every permutation that it uses.
    #[inline]
    pub fn from_nibbles(nibbles: u64, channels: usize) -> Self {
        let rest = u64::MAX.checked_shl(4 * channels as u32).unwrap_or(0);
        Self(nibbles & !rest | Self::IDENTITY.0 & rest)
    }

    /// The inverse of [`Self::from_nibbles`].
    pub fn nibbles(self) -> u64 {
        self.0
    }

    #[inline]
    pub fn target(self, channel: usize) -> u8 {
        (self.0 >> (4 * channel)) as u8 & 15
    }

    /// For each old channel, the new channel that it moves to.
    #[inline]
    pub fn targets(self) -> [u8; MAX_CHANNELS] {
        std::array::from_fn(|channel| self.target(channel))
    }

    /// The one that undoes this one. Its targets say which old channel each new channel carries.
    #[inline]
    pub fn inverse(self) -> Self {
        Self((0..MAX_CHANNELS).fold(0, |all, i| all | (i as u64) << (4 * self.target(i))))
    }

    /// First this one, then `next`.
    pub fn then(self, next: Self) -> Self {
        let target = |i| u64::from(next.target(self.target(i).into())) << (4 * i);
        Self((0..MAX_CHANNELS).map(target).sum())
    }
}
