use std::sync::atomic::AtomicBool;

use super::*;

fn played(channels: usize, limit: u8) -> Option<Game> {
    refute(channels, limit, &Control::new(u64::MAX)).unwrap()
}

/// The checker's tests hold each refutation to the rule.
#[test]
fn the_least_limits_that_win_are_the_known_ones() {
    for (channels, least) in (2..=11).zip([1, 3, 4, 6, 6, 7, 7, 8, 8, 8]).chain([(16, 9)]) {
        for limit in (0..=13).chain([u8::MAX]) {
            assert_eq!(played(channels, limit).is_none(), limit >= least, "{channels} {limit}");
        }
    }
}

#[test]
fn fewer_than_two_channels_have_nothing_to_refute() {
    assert_eq!((played(0, 0), played(1, 0)), (None, None));
}

#[test]
fn every_table_after_the_first_is_a_reply_of_an_earlier_one() {
    let game = played(9, 7).unwrap();
    assert_eq!(played(9, 7).as_ref(), Some(&game));
    for number in 1..game.tables.len() {
        let mut replies = game.tables[..number].iter().flat_map(|table| &table.replies);
        assert!(replies.any(|reply| reply.table as usize == number), "{number}");
    }
}

#[test]
fn a_signal_or_a_lack_of_memory_stops_the_search() {
    let signal = AtomicBool::new(true);
    assert_eq!(refute(13, 8, &Control::new(u64::MAX).with_signal(&signal)), Err(Stop::Signal));
    assert!(matches!(refute(13, 8, &Control::new(1)), Err(Stop::Memory { .. })));
}
