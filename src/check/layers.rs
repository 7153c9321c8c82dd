//! The layers rule: a set that is not done needs one more layer than its best first layer leaves.
//!
//! Take a network of least depth. In its first layer, a comparator on two channels that never show
//! both (1,0) and (0,1) at most exchanges them, and one in the other direction only exchanges its
//! outputs. Without those exchanges the layer is one of the goals', and the rest has its channels
//! renamed. The layer is not left empty, or a shallower network would do.

use super::premise::Premises;
use super::{Fault, Set, successors};
use crate::model::Comparator;

pub fn check(set: &Set, bound: u8, premises: &mut Premises) -> Result<(), Fault> {
    if set.is_done() {
        return Err(Fault::Done);
    }
    extend(&mut Vec::new(), set, &Vec::from_iter(successors::pairs(set)), bound, premises)
}

/// Goes through each way to add some of `pairs` to `layer`, whose outputs are `set`. None of them
/// shares a channel with the layer.
fn extend(
    layer: &mut Vec<Comparator>,
    set: &Set,
    pairs: &[Comparator],
    bound: u8,
    premises: &mut Premises,
) -> Result<(), Fault> {
    let (mut goal, mut later) = (Set::default(), Vec::new());
    for (place, &pair) in pairs.iter().enumerate() {
        layer.push(pair);
        goal.load(set.width(), set.words());
        goal.apply(pair);
        let granted = premises.grant(&goal, |_| ())?;
        if granted < bound.saturating_sub(1) {
            let layer = Vec::from_iter(layer.iter().map(Comparator::to_string)).join(",");
            return Err(Fault::LayerShort { layer, granted, bound });
        }
        let is_free = |channel| channel != pair.min && channel != pair.max;
        later.clear();
        later.extend(pairs[place + 1..].iter().filter(|c| is_free(c.min) && is_free(c.max)));
        extend(layer, &goal, &later, bound, premises)?;
        layer.pop();
    }
    Ok(())
}
