//! The flags for the garment rules.

use clap::Args;

use super::piece_rules::PieceRule;
use super::values::{in_range, set, yes_or_no};
use crate::geometry::{Outline, point};
use crate::model::{Direction, Error, Job, Price, Repeat, TurnRules, TypedLength, Unit};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Rules")]
pub(super) struct RuleArguments {
    /// Which ways the grain may point [default: as the file says; two-way for DXF and SVG]
    #[arg(long, conflicts_with = "rotations")]
    direction: Option<Direction>,

    /// Let pieces be turned over, which changes their hand
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    flip: Option<bool>,

    /// How far the grain may lie off its direction
    #[arg(long, value_name = "DEGREES", value_parser = in_range(0.0..=TurnRules::MOST_TILT_DEG))]
    tilt: Option<f64>,

    /// Kept clear along each edge
    #[arg(long, value_name = "LEN")]
    selvedge: Option<TypedLength>,

    /// Kept clear at each end
    #[arg(long, value_name = "LEN")]
    end_allowance: Option<TypedLength>,

    /// What the cloth will lose in length; pieces are cut larger to make up for it
    #[arg(long, value_name = "PERCENT", allow_hyphen_values = true, value_parser = percent)]
    shrink_length: Option<f64>,

    /// The same in width
    #[arg(long, value_name = "PERCENT", allow_hyphen_values = true, value_parser = percent)]
    shrink_width: Option<f64>,

    /// Stripes that follow one another along the length: their repeat, and the place of one
    #[arg(long, value_name = "LEN[:OFFSET]", value_parser = repeat)]
    repeat_along: Option<[TypedLength; 2]>,

    /// Stripes that follow one another across the width
    #[arg(long, value_name = "LEN[:OFFSET]", value_parser = repeat)]
    repeat_across: Option<[TypedLength; 2]>,

    /// How far a match point may miss [default: 1mm]
    #[arg(long, value_name = "LEN")]
    match_tolerance: Option<TypedLength>,

    /// A rectangle to keep clear, from its lower left corner; may be given several times
    #[arg(long, value_name = "X:Y:LENGTH:WIDTH", value_parser = lengths::<4>)]
    flaw: Vec<[TypedLength; 4]>,

    /// The fabric lies doubled lengthwise; --width is still its whole width
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    folded: Option<bool>,

    /// The length of the table or of the cloth in hand; a longer marker is not written
    #[arg(long, value_name = "LEN")]
    greatest_length: Option<TypedLength>,

    /// The fabric's price for the report: 12.50/m or 11/yd
    #[arg(long, value_name = "PRICE")]
    price: Option<Price>,

    /// Rules for the pieces of one name, or for "*"; may be given several times
    ///
    /// NAME:RULE,RULE with the rules direction=WAY, flip, no-flip, tilt=DEGREES, buffer=LEN, on-fold, off-fold,
    /// match=centre|grain|notchN|drillN|X/Y, match-only=along|across, mates=NAME and no-match.
    #[arg(long, value_name = "NAME:RULES")]
    piece: Vec<PieceRule>,

    /// Release the pieces that a project has pinned
    #[arg(long)]
    unpin: bool,
}

impl RuleArguments {
    pub fn apply(&self, job: &mut Job) -> Result<(), Error> {
        let (unit, fabric) = (job.unit, &mut job.fabric);
        let length = |typed: Option<TypedLength>| typed.map(|typed| typed.in_unit(unit));
        let repeat =
            |[period, offset]: [TypedLength; 2]| Repeat { period: period.in_unit(unit), offset: offset.in_unit(unit) };
        fabric.turns = TurnRules { direction: self.direction, flip: self.flip, tilt_deg: self.tilt }.over(fabric.turns);
        set(&mut fabric.selvedge, length(self.selvedge));
        set(&mut fabric.end_allowance, length(self.end_allowance));
        set(&mut fabric.shrinkage.x, self.shrink_length);
        set(&mut fabric.shrinkage.y, self.shrink_width);
        set(&mut fabric.folded, self.folded);
        fabric.repeat_along = self.repeat_along.map(repeat).or(fabric.repeat_along);
        fabric.repeat_across = self.repeat_across.map(repeat).or(fabric.repeat_across);
        fabric.match_tolerance = length(self.match_tolerance).or(fabric.match_tolerance);
        fabric.greatest_length = length(self.greatest_length).or(fabric.greatest_length);
        fabric.price = self.price.or(fabric.price);
        for flaw in &self.flaw {
            fabric.flaws.push(rectangle(flaw, unit)?);
        }
        if self.direction.is_some() {
            job.rotations = None;
        }
        if self.unpin {
            job.pins.clear();
        }
        self.piece.iter().try_for_each(|rule| rule.apply(job))
    }
}

fn rectangle(sides: &[TypedLength; 4], unit: Unit) -> Result<Outline, Error> {
    let [x, y, length, width] = sides.map(|side| side.in_unit(unit));
    Outline::new(vec![point(x, y), point(x + length, y), point(x + length, y + width), point(x, y + width)]).map_err(
        |fault| Error::new(format!("a flaw is no rectangle: {fault}"), "Give it a length and a width above zero"),
    )
}

fn lengths<const N: usize>(text: &str) -> Result<[TypedLength; N], String> {
    let lengths: Vec<TypedLength> = text.split(':').map(str::parse).collect::<Result<_, _>>()?;
    lengths.try_into().map_err(|_| format!("give {N} lengths with colons between them"))
}

fn repeat(text: &str) -> Result<[TypedLength; 2], String> {
    if text.contains(':') { lengths(text) } else { lengths(&format!("{text}:0")) }
}

fn percent(text: &str) -> Result<f64, String> {
    in_range(-50.0..=50.0)(text.trim_end_matches('%')).map(|percent: f64| percent / 100.0)
}
