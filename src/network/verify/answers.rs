//! The questions about a circuit, and the answers so far, which all methods share.
//!
//! There are two kinds: does this comparator swap on some input, and does some input miss this cut?
//! One input settles a yes. Only an exact method can settle a no.

use super::circuit::Circuit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Unasked,
    Open,
    Never,
    Sometimes,
}

/// An input of zeros and ones that misses a cut.
pub struct Miss {
    pub cut: usize,
    pub input: Vec<bool>,
}

pub struct Answers<'a> {
    circuit: &'a Circuit,
    /// For each comparator, whether it swaps.
    swaps: Vec<Answer>,
    /// For each cut, whether it is missed.
    misses: Vec<Answer>,
    open_swaps: usize,
    open_cuts: usize,
    /// Whether the swaps must be known, or are only noted because that helps a method.
    every_swap: bool,
    /// Whether the other cuts still matter once one is missed.
    every_cut: bool,
    first_miss: Option<Miss>,
}

impl<'a> Answers<'a> {
    /// Asks whether any of the cuts is missed.
    pub fn on_any_of(circuit: &'a Circuit, cuts: &[usize]) -> Self {
        let mut misses = vec![Answer::Unasked; circuit.channels()];
        cuts.iter().for_each(|&cut| misses[cut] = Answer::Open);
        let size = circuit.network.comparators.len();
        Self {
            circuit,
            swaps: vec![Answer::Open; size],
            misses,
            open_swaps: size,
            open_cuts: cuts.len(),
            every_swap: false,
            every_cut: false,
            first_miss: None,
        }
    }

    /// Asks of every cut whether it is missed.
    pub fn on_every_cut(circuit: &'a Circuit) -> Self {
        Self { every_cut: true, ..Self::on_any_of(circuit, &Vec::from_iter(1..circuit.channels())) }
    }

    /// Also asks of each comparator whether it swaps.
    pub fn and_swaps(self) -> Self {
        Self { every_swap: true, ..self }
    }

    pub fn swaps(&self) -> &[Answer] {
        &self.swaps
    }

    /// The cuts that have this answer, ascending.
    pub fn cuts(&self, answer: Answer) -> impl Iterator<Item = usize> {
        (1..self.misses.len()).filter(move |&cut| self.misses[cut] == answer)
    }

    /// Whether that cut is still in question. Cut 0 never is.
    pub fn is_open(&self, cut: usize) -> bool {
        self.misses[cut] == Answer::Open
    }

    pub fn are_complete(&self) -> bool {
        self.open_cuts == 0 && (self.open_swaps == 0 || !self.every_swap)
    }

    pub fn open_cuts(&self) -> usize {
        self.open_cuts
    }

    pub fn first_miss(&self) -> Option<&Miss> {
        self.first_miss.as_ref()
    }

    pub fn settle_swap(&mut self, position: usize, swaps: bool) {
        let answer = if swaps { Answer::Sometimes } else { Answer::Never };
        self.open_swaps -= settle(&mut self.swaps[position], answer);
    }

    /// Takes a method's word that no input misses the cut, or its input that does.
    pub fn settle_cut(&mut self, cut: usize, missing: Option<&[bool]>) {
        match missing {
            None => self.open_cuts -= settle(&mut self.misses[cut], Answer::Never),
            Some(input) => self.try_input(input),
        }
        assert_ne!(self.misses[cut], Answer::Open, "the input does not miss cut {cut}");
    }

    /// Runs an input, whose runs must be sorted, and notes all that it shows.
    pub fn try_input<T: Copy + Ord>(&mut self, input: &[T]) {
        let circuit = self.circuit;
        let mut values = input.to_vec();
        for (position, comparator) in circuit.network.comparators.iter().enumerate() {
            let [min, max] = comparator.ends();
            if values[min] > values[max] {
                values.swap(min, max);
                self.settle_swap(position, true);
            }
        }
        for cut in circuit.missed(&values) {
            if self.misses[cut] == Answer::Open && self.first_miss.is_none() {
                let stray = circuit.places[..cut].iter().map(|&channel| values[channel]).max();
                let input = input.iter().map(|&value| Some(value) >= stray).collect();
                self.first_miss = Some(Miss { cut, input });
            }
            self.open_cuts -= settle(&mut self.misses[cut], Answer::Sometimes);
        }
        if self.first_miss.is_some() && !self.every_cut {
            self.misses.iter_mut().for_each(|miss| self.open_cuts -= settle(miss, Answer::Unasked));
        }
    }
}

/// Answers a question if it is open, and counts it if so.
fn settle(question: &mut Answer, answer: Answer) -> usize {
    let was_open = *question == Answer::Open;
    if was_open {
        *question = answer;
    }
    was_open.into()
}
