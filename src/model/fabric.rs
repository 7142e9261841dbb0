//! The cloth and its rules: what each rule is, how it is set, converted, checked and worded.

use super::stock::with_distinct_ids;
use super::{
    Direction, Error, ErrorKind, FabricId, Length, Limits, Material, Price, Rotations, Sheet, Spreading, TurnRules,
    Unit, Warning, WarningKind, length_within, message, trimmed, within,
};
use crate::geometry::{Bounds, Outline, Point, Pose, point};

/// The fabric's width where no file states one.
const DEFAULT_WIDTH_MM: f64 = 1500.0;
const DEFAULT_MATCH_TOLERANCE_MM: f64 = 1.0;

/// The cloth for one material, and the rules that hold for every piece on it. Places are in the marker's coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Fabric {
    pub id: FabricId,
    pub material: Material,
    /// What the user calls it, where the pattern's word for the material will not do.
    pub name: Option<String>,
    /// From selvedge to selvedge, also when it is laid folded. A tube is measured flat.
    pub width: f64,
    /// The width is the default, which neither a file nor the user has confirmed.
    pub width_assumed: bool,
    /// The least distance between two pieces. It does not apply at the fabric's edges.
    pub gap: f64,
    /// Kept clear along each edge, but not along a fold.
    pub selvedge: f64,
    /// Kept clear at each end, and counted in the marker's length.
    pub end_allowance: f64,
    pub turns: TurnRules,
    /// Angles from the grain, in place of a direction. Only a project of format 1 brings both, and then these bind.
    pub rotations: Option<Rotations>,
    /// The shares of its length (x) and width (y) that the cloth will lose. Pieces are cut larger to make up for it.
    pub shrinkage: Point,
    /// Stripes that follow one another along the length, and across the width. A plaid has both.
    pub repeat_along: Option<Repeat>,
    pub repeat_across: Option<Repeat>,
    /// The pattern is its own mirror image about the repeat's lines, so mates may point opposite ways.
    pub is_repeat_even: bool,
    /// How far a match point may miss; `None` for a millimetre.
    pub match_tolerance: Option<f64>,
    /// Zones that no piece may enter.
    pub flaws: Vec<Outline>,
    pub spreading: Spreading,
    /// About how far apart the splice marks lie.
    pub splice_spacing: Option<f64>,
    /// The length of the table, or of the cloth in hand.
    pub greatest_length: Option<f64>,
    /// An order that is longer than that is laid as several markers.
    pub splits: bool,
    /// The cloth in hand. With none, the fabric is a roll.
    pub stock: Vec<Sheet>,
    /// Each garment is cut from one sheet, for its shade.
    pub keeps_garments_together: bool,
    /// Where not all fits, the most area is laid, and not the most whole garments.
    pub fills_by_area: bool,
    pub price: Option<Price>,
    /// For its cut plan.
    pub limits: Limits,
}

/// Lines at `offset` plus every multiple of `period`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    /// From one line to the next.
    pub period: f64,
    /// Where one line lies, from the marker's lower left corner.
    pub offset: f64,
}

/// One rule of a fabric, with its value. `None` takes the rule off.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FabricRule {
    /// From selvedge to selvedge, also when the fabric is laid folded. A tube is measured flat.
    Width(f64),
    /// The least distance between two pieces.
    Gap(f64),
    /// Which ways the grain may point. It replaces any [`Self::Rotations`].
    Direction(Option<Direction>),
    /// The angles allowed from the grain. They replace any [`Self::Direction`].
    Rotations(Option<Rotations>),
    /// Whether a piece may be turned over, which changes its hand.
    Flip(Option<bool>),
    /// How many degrees the grain may lie off its direction, up to 30.
    Tilt(Option<f64>),
    /// Kept clear along each edge, but not along a fold.
    Selvedge(f64),
    /// Kept clear at each end, and counted in the marker's length.
    EndAllowance(f64),
    /// The share of its length that the cloth will lose, such as 0.02. Pieces are cut larger to make up for it.
    ShrinkageInLength(f64),
    /// The same for its width.
    ShrinkageInWidth(f64),
    /// Stripes that follow one another along the length.
    RepeatAlong(Option<Repeat>),
    /// Stripes that follow one another across the width.
    RepeatAcross(Option<Repeat>),
    /// Whether the pattern is its own mirror image about the repeat's lines. Only then may mates point opposite ways.
    EvenRepeat(bool),
    /// How far a match point may miss; otherwise a millimetre.
    MatchTolerance(Option<f64>),
    /// The outlines of all the zones that no piece may enter, in the marker's coordinates.
    Flaws(Vec<Vec<[f64; 2]>>),
    /// How the fabric lies on the table.
    Spreading(Spreading),
    /// About how far apart the splice marks lie, at which a new roll may take over.
    SpliceSpacing(Option<f64>),
    /// The length of the table, or of the cloth in hand.
    GreatestLength(Option<f64>),
    /// For the cost in the report.
    Price(Option<Price>),
    /// Whether an order that exceeds the greatest length is split into as few markers as fit it.
    Split(bool),
    /// The cloth in hand, which is cut in place of a roll. The width and the flaws are then each sheet's own.
    Stock(Vec<Sheet>),
    /// Whether each garment must be cut from one sheet, or from one marker of a split roll.
    GarmentsTogether(bool),
    /// Where the stock cannot hold the order, whether to lay the most area instead of the most whole garments.
    FillByArea(bool),
}

impl FabricRule {
    /// With its lengths in another unit.
    pub(crate) fn converted(self, from: Unit, to: Unit) -> Self {
        let length = |value: f64| from.convert(value, to);
        let repeat = |repeat: Repeat| Repeat { period: length(repeat.period), offset: length(repeat.offset) };
        let flaw = |corners: Vec<[f64; 2]>| corners.into_iter().map(|corner| corner.map(length)).collect();
        match self {
            Self::Width(width) => Self::Width(length(width)),
            Self::Gap(gap) => Self::Gap(length(gap)),
            Self::Selvedge(selvedge) => Self::Selvedge(length(selvedge)),
            Self::EndAllowance(allowance) => Self::EndAllowance(length(allowance)),
            Self::RepeatAlong(along) => Self::RepeatAlong(along.map(repeat)),
            Self::RepeatAcross(across) => Self::RepeatAcross(across.map(repeat)),
            Self::MatchTolerance(tolerance) => Self::MatchTolerance(tolerance.map(length)),
            Self::Flaws(flaws) => Self::Flaws(flaws.into_iter().map(flaw).collect()),
            Self::GreatestLength(greatest) => Self::GreatestLength(greatest.map(length)),
            Self::SpliceSpacing(spacing) => Self::SpliceSpacing(spacing.map(length)),
            Self::Stock(stock) => {
                Self::Stock(stock.into_iter().map(|sheet| sheet.scaled(length(1.0)).unwrap_or(sheet)).collect())
            }
            Self::Direction(_)
            | Self::Split(_)
            | Self::GarmentsTogether(_)
            | Self::FillByArea(_)
            | Self::Rotations(_)
            | Self::Flip(_)
            | Self::Tilt(_)
            | Self::ShrinkageInLength(_)
            | Self::ShrinkageInWidth(_)
            | Self::EvenRepeat(_)
            | Self::Spreading(_)
            | Self::Price(_) => self,
        }
    }

    /// Its name, and its value in words unless it is off.
    pub(crate) fn described(&self, unit: Unit) -> (&'static str, Option<String>) {
        let show = |length: f64| unit.show(length);
        let yes = |holds: &bool| holds.then(|| "yes".to_owned());
        let margin = |length: f64| (length > 0.0).then(|| show(length));
        let percent = |share: f64| (share != 0.0).then(|| format!("{}%", trimmed(100.0 * share, 2)));
        let repeat = |repeat: Repeat| format!("{} from {}", show(repeat.period), show(repeat.offset));
        match self {
            Self::Width(width) => ("Width", Some(show(*width))),
            Self::Gap(gap) => ("Gap", Some(show(*gap))),
            Self::Direction(direction) => ("Direction", direction.map(|direction| direction.word().to_owned())),
            Self::Rotations(rotations) => ("Rotations", rotations.as_ref().map(Rotations::to_string)),
            Self::Flip(flip) => ("Flipping", flip.map(|flip| if flip { "allowed" } else { "not allowed" }.to_owned())),
            Self::Tilt(tilt) => ("Tilt", tilt.map(|degrees| format!("{} degrees", trimmed(degrees, 2)))),
            Self::Selvedge(selvedge) => ("Selvedge", margin(*selvedge)),
            Self::EndAllowance(allowance) => ("End allowance", margin(*allowance)),
            Self::ShrinkageInLength(share) => ("Shrinkage in length", percent(*share)),
            Self::ShrinkageInWidth(share) => ("Shrinkage in width", percent(*share)),
            Self::RepeatAlong(along) => ("Repeat along", along.map(repeat)),
            Self::RepeatAcross(across) => ("Repeat across", across.map(repeat)),
            Self::EvenRepeat(is_even) => ("Even repeat", yes(is_even)),
            Self::MatchTolerance(tolerance) => ("Match tolerance", tolerance.map(show)),
            Self::Flaws(flaws) => ("Flaws", (!flaws.is_empty()).then(|| flaws.len().to_string())),
            Self::Spreading(spreading) => {
                ("Spreading", (*spreading != Spreading::FaceUp).then(|| spreading.in_words()))
            }
            Self::SpliceSpacing(spacing) => ("Splice spacing", spacing.map(show)),
            Self::GreatestLength(greatest) => ("Greatest length", greatest.map(show)),
            Self::Price(price) => ("Price", price.map(Price::described)),
            Self::Split(splits) => ("Split to fit", yes(splits)),
            Self::Stock(stock) => {
                let sheets: u64 = stock.iter().map(|sheet| u64::from(sheet.count)).sum();
                ("Sheets in stock", (!stock.is_empty()).then(|| sheets.to_string()))
            }
            Self::GarmentsTogether(keeps) => ("Each garment on one sheet", yes(keeps)),
            Self::FillByArea(fills) => ("Fill by area", yes(fills)),
        }
    }
}

impl Fabric {
    /// Plain cloth of the default width.
    pub fn assumed(id: FabricId, material: Material, unit: Unit) -> Self {
        Self { id, material, width: Unit::Mm.convert(DEFAULT_WIDTH_MM, unit), width_assumed: true, ..Self::default() }
    }

    /// The user's name for it, else the pattern's for its material.
    pub fn title(&self) -> Option<&str> {
        self.name.as_deref().or(self.material.name())
    }

    /// Every rule, whether it is on or off.
    pub fn rules(&self) -> Vec<FabricRule> {
        vec![
            FabricRule::Width(self.width),
            FabricRule::Gap(self.gap),
            FabricRule::Direction(self.turns.direction),
            FabricRule::Rotations(self.rotations.clone()),
            FabricRule::Flip(self.turns.flip),
            FabricRule::Tilt(self.turns.tilt_deg),
            FabricRule::Selvedge(self.selvedge),
            FabricRule::EndAllowance(self.end_allowance),
            FabricRule::ShrinkageInLength(self.shrinkage.x),
            FabricRule::ShrinkageInWidth(self.shrinkage.y),
            FabricRule::RepeatAlong(self.repeat_along),
            FabricRule::RepeatAcross(self.repeat_across),
            FabricRule::EvenRepeat(self.is_repeat_even),
            FabricRule::MatchTolerance(self.match_tolerance),
            FabricRule::Flaws(self.flaw_corners()),
            FabricRule::Spreading(self.spreading),
            FabricRule::SpliceSpacing(self.splice_spacing),
            FabricRule::GreatestLength(self.greatest_length),
            FabricRule::Price(self.price),
            FabricRule::Split(self.splits),
            FabricRule::Stock(self.stock.clone()),
            FabricRule::GarmentsTogether(self.keeps_garments_together),
            FabricRule::FillByArea(self.fills_by_area),
        ]
    }

    /// The one rule that says how pieces may turn: its rotations if it has any, else its direction.
    pub fn turns_rule(&self) -> FabricRule {
        match &self.rotations {
            Some(rotations) => FabricRule::Rotations(Some(rotations.clone())),
            None => FabricRule::Direction(self.turns.direction),
        }
    }

    /// The flaws as [`FabricRule::Flaws`] takes them.
    pub fn flaw_corners(&self) -> Vec<Vec<[f64; 2]>> {
        self.flaws.iter().map(|flaw| flaw.drawn().iter().map(|at| [at.x, at.y]).collect()).collect()
    }

    /// Fails only for a flaw that is no outline. Other values may be set in any order, and [`Self::check`] judges them.
    pub fn set(&mut self, rule: FabricRule) -> Result<(), Error> {
        match rule {
            FabricRule::Width(width) => (self.width, self.width_assumed) = (width, false),
            FabricRule::Gap(gap) => self.gap = gap,
            FabricRule::Direction(direction) => (self.turns.direction, self.rotations) = (direction, None),
            FabricRule::Rotations(None) => self.rotations = None,
            FabricRule::Rotations(rotations) => (self.turns.direction, self.rotations) = (None, rotations),
            FabricRule::Flip(flip) => self.turns.flip = flip,
            FabricRule::Tilt(degrees) => self.turns.tilt_deg = degrees,
            FabricRule::Selvedge(selvedge) => self.selvedge = selvedge,
            FabricRule::EndAllowance(allowance) => self.end_allowance = allowance,
            FabricRule::ShrinkageInLength(share) => self.shrinkage.x = share,
            FabricRule::ShrinkageInWidth(share) => self.shrinkage.y = share,
            FabricRule::RepeatAlong(repeat) => self.repeat_along = repeat,
            FabricRule::RepeatAcross(repeat) => self.repeat_across = repeat,
            FabricRule::EvenRepeat(is_even) => self.is_repeat_even = is_even,
            FabricRule::MatchTolerance(tolerance) => self.match_tolerance = tolerance,
            FabricRule::Flaws(flaws) => self.flaws = flaws.into_iter().map(flaw_outline).collect::<Result<_, _>>()?,
            FabricRule::Spreading(spreading) => self.spreading = spreading,
            FabricRule::SpliceSpacing(spacing) => self.splice_spacing = spacing,
            FabricRule::GreatestLength(length) => self.greatest_length = length,
            FabricRule::Price(price) => self.price = price,
            FabricRule::Split(splits) => self.splits = splits,
            FabricRule::Stock(stock) => self.stock = with_distinct_ids(stock),
            FabricRule::GarmentsTogether(keeps) => self.keeps_garments_together = keeps,
            FabricRule::FillByArea(fills) => self.fills_by_area = fills,
        }
        Ok(())
    }

    /// What the user should confirm before cutting this fabric.
    pub fn warnings(&self, unit: Unit) -> Vec<Warning> {
        let assumed = (self.width_assumed && self.stock.is_empty()).then(|| {
            let text = message!["no width is given, so ", Length::new(self.width, unit), " is assumed"];
            WarningKind::WidthAssumed.warning(text)
        });
        assumed.into_iter().chain(self.unused_flaws()).chain(self.overridden_direction()).collect()
    }

    pub fn unused_flaws(&self) -> Option<Warning> {
        let text = "the roll's flaws are not kept clear on the stock; give each sheet its own";
        (!self.stock.is_empty() && !self.flaws.is_empty()).then(|| WarningKind::Skipped.warning(text))
    }

    /// Says so if the fabric has a direction that its rotations set aside.
    pub fn overridden_direction(&self) -> Option<Warning> {
        let (direction, rotations) = (self.turns.direction?.word(), self.rotations.as_ref()?);
        let of_material = self.title().map_or(String::new(), |name| format!(" of material {name}"));
        Some(WarningKind::Doubtful.warning(format!(
            "the rotations {rotations}, which were saved for the whole project, override the {direction} direction\
             {of_material}; set one of the two again"
        )))
    }

    /// The width as it lies on the table.
    pub fn marker_width(&self) -> f64 {
        if self.spreading == Spreading::Folded { self.width / 2.0 } else { self.width }
    }

    /// A tube has none, whatever is set.
    pub fn kept_selvedge(&self) -> f64 {
        if self.spreading == Spreading::Tubular { 0.0 } else { self.selvedge }
    }

    /// Where pieces may lie on a marker of this length.
    pub fn usable(&self, length: f64) -> Bounds {
        Bounds {
            min: point(self.end_allowance, if self.spreading.is_doubled() { 0.0 } else { self.selvedge }),
            max: point(length - self.end_allowance, self.marker_width() - self.kept_selvedge()),
        }
    }

    /// The factors along x and y by which pieces are cut larger than drawn.
    pub fn stretch(&self) -> Point {
        point(1.0 / (1.0 - self.shrinkage.x), 1.0 / (1.0 - self.shrinkage.y))
    }

    /// Where a point of a piece as drawn is cut: turned, stretched along the fabric's axes, then translated.
    pub fn laid(&self, pose: Pose, drawn: Point) -> Point {
        let (turned, stretch) = (pose.orientation().apply(drawn), self.stretch());
        point(turned.x * stretch.x, turned.y * stretch.y) + pose.translation
    }

    pub fn match_tolerance(&self, unit: Unit) -> f64 {
        self.match_tolerance.unwrap_or(Unit::Mm.convert(DEFAULT_MATCH_TOLERANCE_MM, unit))
    }

    /// Puts every length in another unit.
    pub(super) fn convert(&mut self, from: Unit, to: Unit) -> Result<(), Error> {
        let width_assumed = self.width_assumed;
        for rule in self.rules() {
            let converted = rule.clone().converted(from, to);
            if converted != rule {
                self.set(converted)?;
            }
        }
        self.width_assumed = width_assumed;
        Ok(())
    }

    /// Refuses a value that makes no sense on its own.
    pub fn check(&self, unit: Unit) -> Result<(), Error> {
        let length = |name, value, range| length_within(name, value, range, unit);
        self.check_sheets(unit)?;
        if !(1e-6..=1e9).contains(&self.width) {
            return Err(ErrorKind::BadValue.error(
                message!["the fabric's width is ", Length::new(self.width, unit)],
                "Give a width above zero and below 1e9",
            ));
        }
        let (width, far) = (self.width, 400.0 * self.width);
        length("gap", self.gap, 0.0..=width)?;
        length("selvedge", self.selvedge, 0.0..=width)?;
        length("end allowance", self.end_allowance, 0.0..=far)?;
        within("shrinkage in length, in percent,", 100.0 * self.shrinkage.x, -50.0..=50.0)?;
        within("shrinkage in width, in percent,", 100.0 * self.shrinkage.y, -50.0..=50.0)?;
        for repeat in self.repeat_along.iter().chain(&self.repeat_across) {
            length("repeat", repeat.period, width / 10_000.0..=10.0 * width)?;
            length("repeat's offset", repeat.offset, -far..=far)?;
        }
        self.match_tolerance
            .map_or(Ok(()), |tolerance| length("match tolerance", tolerance, width / 16_000.0..=width))?;
        for Bounds { min, max } in self.flaws.iter().map(Outline::bounds) {
            [min.x, min.y, max.x, max.y]
                .into_iter()
                .try_for_each(|place| length("place of a flaw", place, -far..=far))?;
        }
        self.splice_spacing.map_or(Ok(()), |spacing| length("splice spacing", spacing, width / 10.0..=far))?;
        length("greatest length", self.greatest_length.unwrap_or(0.0), 0.0..=1e12)?;
        within("price", self.price.map_or(0.0, |price| price.of(1000.0)), 0.0..=1e12)?;
        if self.usable(0.0).size().y < width / 1000.0 {
            return Err(
                ErrorKind::BadValue.error("the selvedge leaves none of the fabric's width", "Lower the selvedge")
            );
        }
        self.rotations.as_ref().map_or(Ok(()), Rotations::check)?;
        self.turns.check()
    }
}

fn flaw_outline(corners: Vec<[f64; 2]>) -> Result<Outline, Error> {
    let refusal = |fault| ErrorKind::BadValue.error(message!["in a flaw, ", fault], "Give it a length and a width");
    Outline::new(corners.into_iter().map(Point::from).collect()).map_err(refusal)
}

impl Repeat {
    /// The shortest move, forward or back, that takes `place` onto a line.
    pub(crate) fn way_from(self, place: f64) -> f64 {
        (self.offset - place + self.period / 2.0).rem_euclid(self.period) - self.period / 2.0
    }
}
