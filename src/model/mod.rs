//! Plain data: pieces, the order, the fabric and the marker, and the verifier that judges a marker.

mod error;
mod job;
mod marker;
mod order;
mod piece;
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

pub(crate) use error::{Notice, within};
pub(crate) use job::{DEFAULT_WIDTH_MM, Fabric, MOST_COPIES};
pub(crate) use marker::Placement;
pub(crate) use order::{MaterialChoice, Order, OrderLine, PieceCopy};
pub(crate) use piece::{Marks, Notch, Piece, Quantity, Segment};
pub(crate) use stop::{Stop, Stopped};
pub(crate) use turning::{Rotations, Turning};
pub(crate) use units::{TypedLength, trimmed};
