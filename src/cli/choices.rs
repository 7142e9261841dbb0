//! The words and the help for flags that choose among a few values.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::export::{CutterUnit, LabelDialect};
use crate::model::{Direction, Spreading};
use crate::opus::Oversize;
use crate::pipeline::Preset;
use crate::tsp::{CircuitKind, Optimiser, Solver, Start};

macro_rules! choices {
    ($type:ty { $($variant:ident = $word:literal, $help:literal;)+ }) => {
        impl ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),+]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($word).help($help)),+
                })
            }
        }
    };
}

/// `Direction` is public, and a trait of clap's on it would tie the library's surface to clap.
pub(super) fn direction_parser() -> impl TypedValueParser<Value = Direction> {
    let described = [
        (Direction::OneWay, "All pieces the same way, for a nap or a one-way print"),
        (Direction::TwoWay, "Either way along the fabric"),
        (Direction::PerGarment, "The pieces of each garment one way; garments may oppose each other"),
        (Direction::FourWay, "Along or across the fabric"),
        (Direction::Free, "At any angle"),
    ];
    let values = described.map(|(direction, help)| PossibleValue::new(direction.word()).help(help));
    PossibleValuesParser::new(values).try_map(|word| direction_called(&word))
}

pub(super) fn direction_called(word: &str) -> Result<Direction, String> {
    let found = Direction::ALL.into_iter().find(|direction| direction.word().eq_ignore_ascii_case(word));
    found.ok_or_else(|| format!("a direction is one of {}", Direction::ALL.map(Direction::word).join(", ")))
}

pub(super) fn spreading_parser() -> impl TypedValueParser<Value = Spreading> {
    PossibleValuesParser::new(Spreading::ALL.map(Spreading::word))
        .map(|word| Spreading::ALL.into_iter().find(|spreading| spreading.word() == word).unwrap_or_default())
}

pub(super) fn word_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map_or(String::new(), |value| value.get_name().to_owned())
}

choices!(CutterUnit {
    TenthMm = "0.1mm", "G71";
    ThousandthInch = "0.001in", "G70";
    HundredthInch = "0.01in", "No code, as the oldest cutters expect";
});

choices!(LabelDialect {
    None = "none", "No labels";
    PlaceFirst = "place-first", "XaYbM31*text*";
    CodeFirst = "code-first", "M31*XaYb*text*";
    WithAngle = "with-angle", "XaYbM31*text*XcYdM31*";
});

choices!(Preset {
    Quick = "quick", "Ten seconds";
    Thorough = "thorough", "Two minutes, with more partitions and bins";
    Paper = "paper", "Opus Incertum alone, with a wide search of partitions and bins, run to its end with no refining";
});

choices!(Oversize {
    Stop = "stop", "End the clustering there, as the paper does";
    Skip = "skip", "Leave that merge out and go on";
});

choices!(Solver {
    Exact = "exact", "The shortest path, by Held-Karp dynamic programming; up to 18 pieces";
    Heuristic = "heuristic", "A short path by local search; any number of pieces";
    Qaoa = "qaoa", "The Quantum Approximate Optimisation Algorithm, simulated; up to 4 pieces";
    Ansatz = "ansatz", "The Quantum Alternating Operator Ansatz, simulated; up to 8 pieces";
    External = "external", "A circuit trained on the simulator and sampled by a command of your choice";
});

choices!(CircuitKind {
    Qaoa = "qaoa", "Explores all bit strings; a penalty steers it towards paths";
    Ansatz = "ansatz", "Stays among valid paths";
});

choices!(Optimiser {
    Cobyla = "cobyla", "Linear models in a trust region; no gradients";
    Bfgs = "bfgs", "Quasi-Newton, with exact gradients";
    LBfgsB = "l-bfgs-b", "Limited-memory quasi-Newton within bounds, with exact gradients";
    Slsqp = "slsqp", "Sequential quadratic programming within bounds, with exact gradients";
    Spsa = "spsa", "Gradients estimated from pairs of random perturbations";
});

choices!(Start {
    Random = "random", "Angles drawn at random";
    Ramp = "ramp", "An annealing schedule: the cost angles rise as the mixer angles fall";
});
