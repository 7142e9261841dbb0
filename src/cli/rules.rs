//! The flags for the garment rules.

use clap::Args;

use super::choices::{direction_parser, spreading_parser};
use super::matches::{self, Match};
use super::piece_rules::PieceRule;
use super::values::{in_range, yes_or_no};
use crate::model::{
    Direction, Edit, Error, Fabric, FabricRule, LayId, Price, Project, Repeat, Rotations, Spreading, TurnRules,
    TypedLength, Unit, Warning, WarningKind, trimmed,
};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Rules")]
pub(super) struct RuleArguments {
    /// The fabric's width: 1500, 150cm, 60in, "1 2/3yd". A bare number is in the job's unit (mm for DXF and SVG)
    #[arg(long, value_name = "LEN", help_heading = "Job")]
    width: Option<TypedLength>,

    /// What to call the fabric, on the marker and after --material
    #[arg(long, value_name = "NAME", help_heading = "Job")]
    fabric_name: Option<String>,

    /// The least distance between pieces
    #[arg(long, value_name = "LEN", help_heading = "Job")]
    gap: Option<TypedLength>,

    /// The turns allowed from the grain, overriding the file: 0,180 or step:45 or free
    #[arg(long, value_name = "RULE", allow_hyphen_values = true)]
    rotations: Option<Rotations>,

    /// Which ways the grain may point [default: as the file says; two-way for DXF and SVG]
    #[arg(long, conflicts_with = "rotations", value_parser = direction_parser())]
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

    /// The pattern is its own mirror image about the repeat's lines, so mates may point opposite ways
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    even_repeat: Option<bool>,

    /// Two points that must meet the stripes alike, in all sizes; may be given several times
    ///
    /// Like Front:drill1=Front/L:drill1, where /L is the mirrored copy and a point is centre, grain, notchN, drillN or
    /// X/Y. Add ,along or ,across to match only that way.
    #[arg(long = "match", value_name = "NAME:POINT=NAME:POINT")]
    matches: Vec<Match>,

    /// Remove a project's matches, before any --match
    #[arg(long)]
    unmatch: bool,

    /// How far a match point may miss [default: 1mm]
    #[arg(long, value_name = "LEN")]
    match_tolerance: Option<TypedLength>,

    /// A rectangle to keep clear, from its lower left corner; may be given several times
    #[arg(long, value_name = "X:Y:LENGTH:WIDTH", value_parser = lengths::<4>)]
    flaw: Vec<[TypedLength; 4]>,

    /// How the fabric lies on the table. --width is a folded fabric's whole width, and a tube's flat one [default: face-up]
    #[arg(long, value_name = "WAY", value_parser = spreading_parser())]
    spread: Option<Spreading>,

    /// Mark splices about this far apart, where a new roll wastes least; 0 for none
    #[arg(long, value_name = "LEN")]
    splices: Option<TypedLength>,

    /// The same as --spread folded
    #[arg(long, conflicts_with = "spread", value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    folded: Option<bool>,

    /// The length of the table or of the cloth in hand; a longer marker is not written, but see --split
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
}

impl RuleArguments {
    /// Sets the rules on the fabrics of these lays, and on no other.
    pub fn apply(&self, project: &mut Project, lays: &[LayId]) -> Result<(), Error> {
        let mut fabrics: Vec<_> = lays.iter().filter_map(|&lay| Some(project.lay(lay)?.fabric)).collect();
        fabrics.dedup();
        for fabric in fabrics {
            if let Some(name) = &self.fabric_name {
                project.apply(Edit::NameFabric(fabric, name.clone()))?;
            }
            for rule in project.fabric(fabric).map(|fabric| self.rules_for(fabric, project.unit)).unwrap_or_default() {
                project.apply(Edit::SetFabricRule(fabric, rule))?;
            }
        }
        if self.unmatch {
            matches::remove_all(project)?;
        }
        self.matches.iter().try_for_each(|one| one.apply(project))?;
        self.piece.iter().try_for_each(|rule| rule.apply(project, lays))
    }

    pub fn spreading(&self) -> Option<Spreading> {
        self.spread.or(self.folded.map(|is_folded| if is_folded { Spreading::Folded } else { Spreading::FaceUp }))
    }

    pub fn has_width(&self) -> bool {
        self.width.is_some()
    }

    pub fn price(&self) -> Option<Price> {
        self.price
    }

    /// The unit in which the user typed the width, and so wants to read lengths.
    pub fn unit_of_width(&self) -> Option<Unit> {
        self.width?.unit()
    }

    fn rules_for(&self, fabric: &Fabric, unit: Unit) -> Vec<FabricRule> {
        let length = |typed: Option<TypedLength>| typed.map(|typed| typed.in_unit(unit));
        let repeat = |[period, offset]: [TypedLength; 2]| {
            Some(Repeat { period: period.in_unit(unit), offset: offset.in_unit(unit) })
        };
        let flaws = fabric.flaw_corners().into_iter().chain(self.flaw.iter().map(|flaw| rectangle(flaw, unit)));
        let rules = [
            length(self.width).map(FabricRule::Width),
            length(self.gap).map(FabricRule::Gap),
            self.direction.map(Some).map(FabricRule::Direction),
            self.rotations.clone().map(Some).map(FabricRule::Rotations),
            self.flip.map(Some).map(FabricRule::Flip),
            self.tilt.map(Some).map(FabricRule::Tilt),
            length(self.selvedge).map(FabricRule::Selvedge),
            length(self.end_allowance).map(FabricRule::EndAllowance),
            self.shrink_length.map(FabricRule::ShrinkageInLength),
            self.shrink_width.map(FabricRule::ShrinkageInWidth),
            self.repeat_along.map(repeat).map(FabricRule::RepeatAlong),
            self.repeat_across.map(repeat).map(FabricRule::RepeatAcross),
            length(self.match_tolerance).map(Some).map(FabricRule::MatchTolerance),
            (!self.flaw.is_empty()).then(|| FabricRule::Flaws(flaws.collect())),
            self.even_repeat.map(FabricRule::EvenRepeat),
            self.spreading().map(FabricRule::Spreading),
            length(self.splices).map(|spacing| FabricRule::SpliceSpacing((spacing > 0.0).then_some(spacing))),
            length(self.greatest_length).map(Some).map(FabricRule::GreatestLength),
            self.price.map(Some).map(FabricRule::Price),
        ];
        rules.into_iter().flatten().collect()
    }

    /// A width that no cloth has is likely a slip in the unit.
    pub fn too_wide_warning(&self, unit: Unit) -> Option<Warning> {
        const WIDEST_CLOTH_MM: f64 = 6000.0;
        let mm = self.width.map(|width| width.in_unit(unit) * unit.in_mm()).filter(|&mm| mm > WIDEST_CLOTH_MM)?;
        // In metres whatever was typed, since the slip is easier to see in another unit.
        let metres = trimmed(mm / 1000.0, 2);
        let text = format!("the fabric is {metres} m wide; if that is not meant, check the unit of --width");
        Some(WarningKind::Doubtful.warning(text))
    }
}

pub(super) fn rectangle(sides: &[TypedLength; 4], unit: Unit) -> Vec<[f64; 2]> {
    let [x, y, length, width] = sides.map(|side| side.in_unit(unit));
    vec![[x, y], [x + length, y], [x + length, y + width], [x, y + width]]
}

pub(super) fn lengths<const N: usize>(text: &str) -> Result<[TypedLength; N], String> {
    let lengths: Vec<TypedLength> = text.split(':').map(str::parse).collect::<Result<_, _>>()?;
    lengths.try_into().map_err(|_| format!("give {N} lengths with colons between them"))
}

fn repeat(text: &str) -> Result<[TypedLength; 2], String> {
    if text.contains(':') { lengths(text) } else { lengths(&format!("{text}:0")) }
}

fn percent(text: &str) -> Result<f64, String> {
    in_range(-50.0..=50.0)(text.trim_end_matches('%')).map(|percent: f64| percent / 100.0)
}
