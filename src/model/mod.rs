//! Plain data: pieces, the order, the fabric and the marker, and the verifier that judges a marker.

mod cutting;
mod editing;
mod error;
mod fabric;
mod job;
mod marker;
mod order;
mod piece;
mod rules;
mod stop;
#[cfg(test)]
pub(crate) mod testing;
mod turning;
mod units;
mod verify;

pub use error::Error;
pub use job::Job;
pub use marker::Marker;
pub use stop::Cancel;
pub use units::Unit;
pub use verify::{Breach, verify};

use cutting::FOLD_SLACK_DEG;
pub(crate) use error::{Notice, within};
pub(crate) use fabric::{Fabric, Price, Repeat};
pub(crate) use job::MOST_COPIES;
pub(crate) use marker::Placement;
pub(crate) use order::{MaterialChoice, Order, OrderLine, PieceCopy, distinct, same_word};
pub(crate) use piece::{Marks, Notch, Piece, Quantity, Segment};
pub(crate) use rules::{Direction, Matching, PieceRules, TurnRules};
pub(crate) use stop::{Stop, Stopped};
pub(crate) use turning::{Rotations, Turning};
pub(crate) use units::{TypedLength, trimmed};
pub(crate) use verify::{Finding, findings, findings_among, verify_but_for_length};
