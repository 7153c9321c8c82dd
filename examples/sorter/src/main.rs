//! Uses the sorter that `build.rs` has generated.

include!(concat!(env!("OUT_DIR"), "/sort7.rs"));

fn main() {
    let mut values = [5, 3, 7, 1, 6, 2, 4];
    sort7(&mut values);
    assert_eq!(values, [1, 2, 3, 4, 5, 6, 7]);
    println!("{values:?}, with the fewest comparators: {}", env!("PROVEN"));
}
