//! The two-value rule.

use super::super::games::{game_of, mutate_game};
use super::*;

#[test]
#[ignore = "needs the extracted checker"]
fn both_prove_the_searchs_games() {
    let mut panel = Panel::new();
    for channels in 2..=10 {
        assert!(panel.proves(&Derivation::by_games(channels).native()), "{channels}");
    }
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_refuse_each_false_game() {
    let (mut panel, whole) = (Panel::new(), Derivation::by_games(7));
    let alterations: [fn(&mut Step); 11] = [
        |step| drop(game_of(step).tables.pop()),
        |step| drop(game_of(step).tables.remove(0)),
        |step| {
            let renaming = Permutation::from_targets(&[1, 0]).unwrap();
            game_of(step).tables[0].replies[0].renaming = renaming;
        },
        |step| game_of(step).limit += 1,
        |step| game_of(step).limit = 255,
        |step| {
            let permutation = Permutation::IDENTITY;
            step.premises[0] = Premise::Step { step: 0, complement: false, permutation };
        },
        |step| step.premises.push(Premise::Trivial),
        |step| step.bound = 17,
        |step| step.set[1] ^= 1,
        |step| game_of(step).tables[0].cells[1] = 2,
        |step| game_of(step).tables[3].cells = (0..49).map(|at| u8::from(at == 1)).collect(),
    ];
    for (number, alter) in alterations.into_iter().enumerate() {
        // With no bound to reach, only the altered field can be at fault.
        let mut derivation = whole.clone();
        (derivation.steps[2].bound, derivation.ending.claim) = (0, Claim::AtLeast(0));
        assert!(panel.proves(&derivation.native()));
        alter(&mut derivation.steps[2]);
        assert!(!panel.proves(&derivation.native()), "{number}");
    }
}

/// The bounds are S(n), so a step that held with a higher one would be a false claim.
#[test]
#[ignore = "needs the extracted checker"]
fn on_mutated_games() {
    let (mut rng, mut panel) = (Rng::with_seed(18), Panel::new());
    for (channels, mutations) in [(3, 100), (5, 300), (7, 200)] {
        let whole = Derivation::by_games(channels);
        for _ in 0..mutations {
            let mut derivation = whole.clone();
            let step = derivation.steps.last_mut().unwrap();
            if rng.u8(..4) == 0 {
                step.bound += 1;
                game_of(step).limit += 1;
            }
            (0..rng.usize(1..3)).for_each(|_| mutate_game(step, &mut rng));
            let bound = u32::from(step.bound);
            derivation.ending.claim = Claim::AtLeast(bound);
            let proven = panel.proves(&derivation.native());
            assert!(!proven || bound <= whole.ending.claim.lower());
        }
    }
    panel.saw_both();
}
