//! Plain data: pieces, the order, the fabric and the marker, and the verifier that judges a marker.

mod cutting;
mod editing;
mod error;
mod fabric;
mod job;
mod marker;
mod materials;
mod notice;
mod order;
mod piece;
mod rules;
mod stop;
#[cfg(test)]
pub(crate) mod testing;
mod turning;
mod typed_length;
mod units;
mod verify;
mod words;

pub use error::Error;
pub use job::Job;
pub use marker::Marker;
pub use stop::Cancel;
pub use units::Unit;

use cutting::FOLD_SLACK_DEG;
pub(crate) use error::within;
pub(crate) use fabric::{Fabric, Price, Repeat};
pub(crate) use job::MOST_COPIES;
pub(crate) use marker::Placement;
pub(crate) use notice::Notice;
pub(crate) use order::{MaterialChoice, Order, OrderLine, PieceCopy};
pub(crate) use piece::{Marks, Notch, Piece, Quantity, Segment};
pub(crate) use rules::{Direction, Matching, PieceRules, TurnRules};
pub(crate) use stop::{Stop, Stopped};
pub(crate) use turning::{Rotations, Turning};
pub(crate) use typed_length::TypedLength;
pub(crate) use units::MM_IN_A_YARD;
pub(crate) use verify::{Breach, Finding, findings, findings_among, length_breach, verify, verify_but_for_length};
pub(crate) use words::{distinct, printable, push_trimmed, same_word, trimmed};
