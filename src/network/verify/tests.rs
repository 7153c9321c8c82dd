use fastrand::Rng;

use super::*;

const PLENTY: u64 = 1 << 30;

fn is_sorted(channels: std::ops::Range<usize>, vector: u64) -> bool {
    channels.map(|channel| vector >> channel & 1).is_sorted()
}

fn fails_on(network: &Network, input: u64) -> bool {
    !is_sorted(0..network.channels, network.run(input))
}

/// Holds a verdict to the result of running every one of the inputs.
fn assert_right(verdict: Verdict, network: &Network, inputs: &[u64]) {
    let (mut vectors, mut redundant) = (inputs.to_vec(), Vec::new());
    for (position, &comparator) in network.comparators.iter().enumerate() {
        let one = Network { channels: network.channels, comparators: vec![comparator] };
        let next: Vec<_> = vectors.iter().map(|&vector| one.run(vector)).collect();
        redundant.extend((next == vectors).then_some(position));
        vectors = next;
    }
    assert_eq!(verdict.redundant, Some(redundant), "{network:?}");
    match verdict.counterexample {
        Some(input) => assert!(inputs.contains(&input) && fails_on(network, input), "{network:?}"),
        None => assert!(!inputs.iter().any(|&input| fails_on(network, input)), "{network:?}"),
    }
}

/// Batcher's merge exchange.
fn batcher(channels: usize) -> Network {
    let top = channels.next_power_of_two() / 2;
    let mut pairs = Vec::new();
    for p in (0..=top.ilog2()).rev().map(|bit| 1 << bit) {
        let later = (p + 1..=top).rev().filter(|q| q.is_power_of_two()).map(|q| (q - p, p));
        for (distance, residue) in std::iter::once((p, 0)).chain(later) {
            let starts = (0..channels - distance).filter(|i| i & p == residue);
            pairs.extend(starts.map(|i| (i as u8, (i + distance) as u8)));
        }
    }
    Network::of(channels, &pairs)
}

/// A random network, or a sorting one after some random comparators and with up to two faults.
fn specimen(rng: &mut Rng) -> Network {
    let channels = rng.usize(2..=10);
    if rng.bool() {
        let network = Network::random(channels, rng.usize(..80), rng);
        return if rng.bool() { network.standardized() } else { network };
    }
    let mut network = Network::random(channels, rng.usize(..4), rng);
    network.comparators.extend(batcher(channels).comparators);
    for _ in 0..rng.usize(..3).min(network.comparators.len()) {
        let position = rng.usize(..network.comparators.len());
        let replacement = Network::random(channels, rng.usize(..2), rng).comparators;
        network.comparators.splice(position..=position, replacement);
    }
    network
}

#[test]
fn each_method_agrees_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let mut sorting = 0;
    for _ in 0..600 {
        let network = specimen(&mut rng);
        let inputs: Vec<_> = (0..1 << network.channels).collect();
        let schedule = Schedule::of(&network);
        let methods: [Box<dyn Method>; 2] = [
            Box::new(outputs::Outputs::new(&schedule.levels)),
            Box::new(wires::Wires::new(&schedule.levels)),
        ];
        for method in methods {
            assert_right(
                race(vec![method], &network, &schedule, PLENTY).unwrap(),
                &network,
                &inputs,
            );
        }
        let verdict = sorts(&network, &[], PLENTY).unwrap();
        sorting += usize::from(verdict.counterexample.is_none());
        assert_right(verdict, &network, &inputs);
    }
    assert!((100..500).contains(&sorting), "{sorting} of the specimens sort");
}

#[test]
fn runs_agree_with_brute_force() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let network = specimen(&mut rng);
        let (n, cut) = (network.channels, rng.usize(1..network.channels));
        let inputs = (0..1 << n).filter(|&v| is_sorted(0..cut, v) && is_sorted(cut..n, v));
        let verdict = sorts(&network, &[cut, n - cut], PLENTY).unwrap();
        assert_right(verdict, &network, &inputs.collect::<Vec<_>>());
    }
}

#[test]
fn one_channel_is_sorted() {
    assert_right(sorts(&Network::of(1, &[]), &[], 0).unwrap(), &Network::of(1, &[]), &[0, 1]);
}

#[test]
fn a_single_failing_input_in_2_to_the_64_is_found() {
    let mut network = batcher(64);
    let sorted = Verdict { counterexample: None, redundant: Some(Vec::new()) };
    assert_eq!(sorts(&network, &[], PLENTY), Ok(sorted));

    // Insertion sort that cannot take the last value down to channel 0.
    network = run_sorter(64, &[64]);
    network.comparators.pop();
    assert_eq!(sorts(&network, &[], PLENTY).unwrap().counterexample, Some(u64::MAX >> 1));
}

#[test]
fn the_memory_limit_refuses_only_what_sampling_cannot_settle() {
    assert_eq!(sorts(&batcher(64), &[], 100_000), Err(OutOfMemory));
    let network = Network::random(64, 1000, &mut Rng::with_seed(3));
    let verdict = sorts(&network, &[], 100_000).unwrap();
    assert!(fails_on(&network, verdict.counterexample.unwrap()) && verdict.redundant.is_none());
}
