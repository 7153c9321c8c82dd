//! The encodings of a certificate, and what each can hold.

use crate::model::{Measure, Problem};

/// The two kinds of argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    WitnessLog,
    Derivation,
}

/// How a certificate is written. Readers tell the format from the content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Compressed and checksummed; holds any certificate.
    Native,
    /// A readable witness log.
    Text,
    /// A derivation of a lower bound on S(n), for sortnetopt's checkers.
    Sortnetopt,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::WitnessLog => "witness log",
            Self::Derivation => "derivation",
        }
    }
}

impl Format {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Native => "native",
            Self::Text => "text",
            Self::Sortnetopt => "sortnetopt",
        }
    }

    /// Why such a certificate cannot be written in this format, if it cannot.
    pub(crate) fn refusal(self, kind: Kind, problem: &Problem, measure: Measure) -> Option<String> {
        match self {
            Self::Text | Self::Sortnetopt if measure == Measure::Depth => {
                Some("only the native format holds a proof about depth".into())
            }
            Self::Text if kind == Kind::Derivation => Some(
                "the text format holds witness logs only; a derivation needs --format native or \
                 --format sortnetopt"
                    .into(),
            ),
            Self::Sortnetopt if !problem.is_sorting() => Some(format!(
                "sortnetopt's format cannot name runs, a prefix or cuts, so the result would pass \
                 for S({}); use --format native",
                problem.channels
            )),
            _ => None,
        }
    }
}
