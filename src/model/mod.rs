//! Plain data: a project of pattern, fabrics, order and lays, its edits, and the verifier that judges a marker.

mod cloth;
mod corrections;
mod cut_plan;
mod cutting;
mod drawing_unit;
mod edit;
mod error;
mod fabric;
mod handling;
mod ids;
mod job;
mod lay;
mod limits;
mod marker;
mod marks;
mod material;
mod message;
mod order;
mod piece;
mod project;
mod question;
mod rules;
mod source;
mod stop;
mod style;
mod tabulating;
#[cfg(test)]
pub(crate) mod testing;
mod tiles;
mod tray;
mod turning;
mod typed_length;
mod units;
mod verify;
mod warning;
mod words;

pub use error::{Error, ErrorKind};
pub use fabric::{FabricRule, Price, Repeat};
pub use job::Job;
pub use marker::Marker;
pub use source::ImportOptions;
pub use stop::Cancel;
pub use tiles::Tiles;
pub use turning::{Direction, Rotations};
pub use units::Unit;

pub(crate) use cloth::Cloth;
pub(crate) use corrections::{Allowance, Correction, Provenance};
pub(crate) use cut_plan::{Backing, CutPlan, PlannedLay, Prospects, StatedOrder};
use cutting::FOLD_SLACK_DEG;
pub(crate) use drawing_unit::DrawingUnit;
pub(crate) use edit::{Edit, NewLay, models_for_new_sizes, predecessors};
pub(crate) use error::{length_within, within};
pub(crate) use fabric::Fabric;
pub(crate) use handling::Drag;
pub(crate) use ids::{FabricId, LayId, PieceId, StyleId};
pub(crate) use job::MOST_COPIES;
pub(crate) use lay::{ColourPlies, Lay, Ratio};
pub(crate) use limits::{Aim, Limits};
pub(crate) use marker::{PieceCopy, Placement};
pub(crate) use marks::{DrillHole, Marks, Notch, NotchKind, Segment};
pub(crate) use material::Material;
pub(crate) use message::{Control, Length, Message, Part, Wording, message};
pub(crate) use order::{Colourway, Order, OrderLine};
pub(crate) use piece::{Corrections, Cut, Matching, Piece, PieceRules, Quantity};
pub(crate) use project::Project;
pub(crate) use question::{Answer, Choice, Question, QuestionKind};
pub(crate) use source::{Location, Source};
pub(crate) use stop::{Stop, Stopped};
pub(crate) use style::{LostPiece, Reading, StatedFabric, Style};
pub(crate) use tabulating::Columns;
pub(crate) use tray::placement_of_each;
pub(crate) use turning::{TurnRules, Turning};
pub(crate) use typed_length::TypedLength;
pub(crate) use units::MM_IN_A_YARD;
pub(crate) use verify::{
    Breach, Finding, check_plan, findings, findings_among, lay_breaches, length_breach, plan_breaches, verify,
    verify_but_for_length, verify_plan,
};
pub(crate) use warning::{Warning, WarningKind, drop_repeats};
pub(crate) use words::{distinct, printable, push_trimmed, same_word, trimmed};
