//! `--piece NAME:RULE,RULE`: the rules of single pieces.

use std::str::FromStr;

use super::choices::direction_called;
use super::values::in_range;
use crate::geometry::{Point, point};
use crate::model::{
    Edit, Error, ErrorKind, Job, LayId, Matching, Piece, PieceRules, Project, TurnRules, TypedLength, Unit, distinct,
    same_word,
};

#[derive(Clone, Debug, Default)]
pub(super) struct PieceRule {
    /// A piece's name for all its sizes, its name and size, or `*`.
    name: String,
    turns: TurnRules,
    buffer: Option<TypedLength>,
    on_fold: Option<bool>,
    /// `Some(None)` ends the piece's matching.
    match_point: Option<Option<NamedPoint>>,
    /// Along and across.
    axes: Option<[bool; 2]>,
    mates: Option<String>,
}

/// Named by the piece's marks, so that one rule serves every size.
#[derive(Clone, Copy, Debug)]
pub(super) enum NamedPoint {
    Centre,
    /// The middle of the grain line.
    Grain,
    /// Counted from 1.
    Notch(usize),
    Drill(usize),
    At(Point),
}

impl FromStr for PieceRule {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, rules) =
            text.rsplit_once(':').ok_or("write the piece's name, a colon and its rules, like Collar:buffer=3")?;
        let mut parsed = Self { name: name.to_owned(), ..Self::default() };
        for rule in rules.split(',').map(str::trim) {
            match rule.split_once('=').unwrap_or((rule, "")) {
                ("direction", way) => parsed.turns.direction = Some(direction_called(way)?),
                ("flip" | "no-flip", "") => parsed.turns.flip = Some(rule == "flip"),
                ("tilt", degrees) => parsed.turns.tilt_deg = Some(in_range(0.0..=TurnRules::MOST_TILT_DEG)(degrees)?),
                ("buffer", length) => parsed.buffer = Some(length.parse()?),
                ("on-fold" | "off-fold", "") => parsed.on_fold = Some(rule == "on-fold"),
                ("match", place) => parsed.match_point = Some(Some(place.parse()?)),
                ("no-match", "") => parsed.match_point = Some(None),
                ("match-only", axis @ ("along" | "across")) => parsed.axes = Some([axis == "along", axis == "across"]),
                ("mates", name) if !name.is_empty() => parsed.mates = Some(name.to_owned()),
                _ => return Err(format!("{rule:?} is no rule; --help lists them")),
            }
        }
        Ok(parsed)
    }
}

impl FromStr for NamedPoint {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbered = |mark: &str| text.strip_prefix(mark)?.parse().ok().filter(|&number| number > 0);
        let at = || text.split_once('/').and_then(|(x, y)| Some(point(x.parse().ok()?, y.parse().ok()?)));
        let found = match text {
            "centre" | "center" => Some(Self::Centre),
            "grain" => Some(Self::Grain),
            _ => numbered("notch").map(Self::Notch).or(numbered("drill").map(Self::Drill)).or(at().map(Self::At)),
        };
        found.ok_or_else(|| format!("{text:?} is no match point; write centre, grain, notch1, drill1 or X/Y"))
    }
}

/// By their name, by their name and size, or all of them by `*`.
pub(super) fn pieces_called<'a>(project: &'a Project, name: &str) -> Result<Vec<&'a Piece>, Error> {
    let is_called = |piece: &&Piece| name == "*" || same_word(&piece.name, name) || same_word(&piece.title(), name);
    let found: Vec<&Piece> = project.pieces().filter(is_called).collect();
    if found.is_empty() {
        let names = distinct(project.pieces().map(|piece| piece.name.as_str())).join(", ");
        let (cause, remedy) = (format!("there is no piece {name:?}"), format!("Choose among {names}"));
        return Err(project.blamed_for(ErrorKind::BadValue.error(cause, remedy)));
    }
    Ok(found)
}

impl PieceRule {
    /// `*` stands for the pieces that are cut from the fabrics of these lays.
    pub fn apply(&self, project: &mut Project, lays: &[LayId]) -> Result<(), Error> {
        let jobs: Vec<Job> = lays.iter().filter_map(|&lay| Some(project.job(project.lay(lay)?))).collect();
        let is_on_lays = |piece: &Piece| {
            piece.cuts.iter().any(|cut| jobs.iter().any(|job| job.fabric.material.serves_for(&cut.material)))
        };
        let mut edits = Vec::new();
        for piece in
            pieces_called(project, &self.name)?.into_iter().filter(|piece| self.name != "*" || is_on_lays(piece))
        {
            let is_ordered = jobs.iter().any(|job| job.find_piece(piece.id).is_some_and(|own| job.copies_of(own) > 0));
            let mut rules = piece.rules.clone();
            // A size that is not ordered need not have the mark that the rule names.
            self.apply_to(&mut rules, piece, project.unit)
                .or_else(|error| if is_ordered { Err(error) } else { Ok(()) })?;
            edits.push(Edit::SetPieceRules(piece.id, rules));
        }
        project.apply_all(edits).map(drop)
    }

    fn apply_to(&self, rules: &mut PieceRules, piece: &Piece, unit: Unit) -> Result<(), Error> {
        rules.turns = self.turns.over(rules.turns);
        rules.buffer = self.buffer.map_or(rules.buffer, |buffer| buffer.in_unit(unit));
        rules.on_fold = self.on_fold.or(rules.on_fold);
        if let Some(named) = self.match_point {
            let point = named.map(|named| named.on(piece)).transpose()?;
            rules.matching = point.map(|point| Matching { point, along: true, across: true, mates: None });
        }
        if self.axes.is_some() || self.mates.is_some() {
            let remedy = "Add one to the rule, like match=notch1";
            let no_point = || piece.error(ErrorKind::BadValue, "it has no match point", remedy);
            let matching = rules.matching.as_mut().ok_or_else(no_point)?;
            [matching.along, matching.across] = self.axes.unwrap_or([matching.along, matching.across]);
            matching.mates = self.mates.clone().or(matching.mates.take());
        }
        Ok(())
    }
}

impl NamedPoint {
    pub fn on(self, piece: &Piece) -> Result<Point, Error> {
        let marks = &piece.marks;
        let (found, mark) = match self {
            Self::Centre => return Ok(piece.outline.bounds().centre()),
            Self::At(at) => return Ok(at),
            Self::Grain => (marks.grain.map(|grain| (grain.from + grain.to) / 2.0), "grain line".to_owned()),
            Self::Notch(number) => (marks.notches.get(number - 1).map(|notch| notch.at), format!("notch {number}")),
            Self::Drill(number) => {
                (marks.drill_holes.get(number - 1).map(|hole| hole.at), format!("drill hole {number}"))
            }
        };
        found.ok_or_else(|| {
            piece.error(ErrorKind::BadValue, format!("it has no {mark} to match"), "Name another match point")
        })
    }
}
