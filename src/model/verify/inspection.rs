//! What can be wrong with a marker, and the checks of each placement and each pair against the job's rules.

use std::collections::BTreeMap;
use std::fmt;

use super::LaidShape;
use super::cloth::Cloth;
use crate::geometry::{Bounds, Point};
use crate::model::{
    Error, ErrorKind, Job, Length, MatchPoint, Message, Piece, PieceCopy, Placement, SheetId, message, sheet_at,
};

/// A reason why a marker must not be cut.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Breach {
    BadJob(Error),
    /// So many ordered copies wait in the tray.
    Unplaced(usize),
    Surplus {
        piece: String,
        placed: usize,
        ordered: usize,
    },
    ForbiddenTurn {
        piece: String,
    },
    OffFabric {
        piece: String,
    },
    Overlap {
        first: String,
        second: String,
        x: Length,
        y: Length,
    },
    TooClose {
        first: String,
        second: String,
        by: Length,
    },
    OnFlaw {
        piece: String,
    },
    OffFold {
        piece: String,
    },
    OffRepeat {
        piece: String,
        by: Length,
    },
    OutOfPhase {
        first: String,
        second: String,
        by: Length,
    },
    MatesOpposed {
        first: String,
        second: String,
    },
    MixedDirections {
        first: String,
        second: String,
    },
    Scattered {
        first: String,
        second: String,
    },
    PinMoved {
        piece: String,
    },
    TooLong {
        length: Length,
        limit: Length,
    },
}

/// A breach, with the indices of the placements at fault.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub breach: Breach,
    pub placements: Vec<usize>,
}

impl Breach {
    pub fn message(&self) -> Message {
        match self {
            Self::BadJob(error) => error.cause_message().clone(),
            Self::Unplaced(1) => "1 ordered piece is not placed".into(),
            Self::Unplaced(count) => format!("{count} ordered pieces are not placed").into(),
            Self::Surplus { piece, placed, ordered } => {
                format!("{piece:?} is placed {placed} times but ordered {ordered} times").into()
            }
            Self::ForbiddenTurn { piece } => format!("{piece:?} lies in a way that is not allowed").into(),
            Self::OffFabric { piece } => format!("{piece:?} leaves the usable fabric").into(),
            Self::Overlap { first, second, x, y } => {
                message![format!("{first:?} and {second:?} overlap at "), *x, " along and ", *y, " across"]
            }
            Self::TooClose { first, second, by } => {
                message![format!("{first:?} and {second:?} are "), *by, " closer than the gap and their buffers allow"]
            }
            Self::OnFlaw { piece } => format!("{piece:?} or its buffer lies on a flaw").into(),
            Self::OffFold { piece } => format!("{piece:?} does not lie against the fold").into(),
            Self::OffRepeat { piece, by } => {
                message![format!("the match point of {piece:?} misses the repeat by "), *by]
            }
            Self::OutOfPhase { first, second, by } => {
                message![format!("the match points of {first:?} and {second:?} are "), *by, " out of phase"]
            }
            Self::MatesOpposed { first, second } => {
                format!("{first:?} and {second:?} are matched on an uneven repeat, but do not point the same way")
                    .into()
            }
            Self::MixedDirections { first, second } => {
                format!("{first:?} and {second:?} of one garment point opposite ways").into()
            }
            Self::Scattered { first, second } => {
                format!("{first:?} and {second:?} of one garment lie on different sheets").into()
            }
            Self::PinMoved { piece } => format!("{piece:?} is not where it is pinned").into(),
            Self::TooLong { length, limit } => {
                let excess = Length::new(length.value - limit.value, length.unit);
                message!["the marker is ", *length, " long, ", excess, " more than the ", *limit, " allowed"]
            }
        }
    }

    pub fn refusal(&self, job: &Job) -> Error {
        match self {
            Self::BadJob(error) => error.clone(),
            _ => {
                job.error(ErrorKind::InvalidMarker, message!["the marker is not valid: ", self.message()], "Nest again")
            }
        }
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

pub(super) struct Inspection<'a> {
    job: &'a Job,
    laid: Vec<Laid<'a>>,
    /// The roll, or the sheets in their row.
    cloths: Vec<Cloth>,
    length: f64,
    tolerance: f64,
}

struct Laid<'a> {
    piece: &'a Piece,
    placement: Placement,
    shape: LaidShape,
    /// The index of the cloth that it lies on.
    cloth: usize,
}

impl<'a> Inspection<'a> {
    pub fn new(job: &'a Job, placements: &[Placement], length: f64, sheets: &[SheetId]) -> Result<Self, Error> {
        let row = job.fabric.sheets_to(sheets, length, 0);
        let lay = |&placement: &Placement| {
            let unknown = || job.error(ErrorKind::InvalidMarker, "a placement names no piece of the job", "Nest again");
            let piece = job.find_piece(placement.copy.piece).ok_or_else(unknown)?;
            let cut = job.as_cut(piece, placement.pose)?;
            let shape = LaidShape::new(&cut.outline, &cut.holes, placement.pose);
            let cloth = if row.is_empty() { 0 } else { sheet_at(&row, shape.bounds.centre().x) };
            Ok(Laid { piece, placement, shape, cloth })
        };
        let cloths = match job.fabric.is_in_sheets() {
            true => row.iter().map(|sheet| Cloth::of_sheet(&job.fabric, sheet)).collect(),
            false => vec![Cloth::of_roll(&job.fabric, length)],
        };
        let laid = placements.iter().map(lay).collect::<Result<_, Error>>()?;
        Ok(Self { job, laid, cloths, length, tolerance: job.tolerance() })
    }

    /// Lazily, so that the first breach is quick to find however many there are.
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        let singles = self.laid.iter().enumerate().filter_map(move |(index, laid)| {
            let breach = (self.turn_breach(laid).or_else(|| self.fold_breach(laid)))
                .or_else(|| self.place_breach(laid))
                .or_else(|| self.repeat_breach(laid))?;
            Some(Finding { breach, placements: vec![index] })
        });
        let of_pair = |judge: fn(&Self, &Laid, &Laid) -> Option<Breach>| {
            move |(first, second): (usize, usize)| {
                Some(Finding {
                    breach: judge(self, &self.laid[first], &self.laid[second])?,
                    placements: vec![first, second],
                })
            }
        };
        let one_way = self.garment_pairs(|copy| self.job.one_way_garment_of(copy));
        let together =
            self.garment_pairs(|copy| self.job.fabric.keeps_garments_together.then(|| self.job.garment_of(copy)));
        singles
            .chain(self.neighbours().filter_map(of_pair(Self::distance_breach)))
            .chain(one_way.into_iter().filter_map(of_pair(Self::direction_breach)))
            .chain(together.into_iter().filter_map(of_pair(Self::shade_breach)))
            .chain(self.mate_findings())
    }

    fn turn_breach(&self, laid: &Laid) -> Option<Breach> {
        (!self.job.allows_turn_of(&laid.placement)).then(|| Breach::ForbiddenTurn { piece: laid.piece.title() })
    }

    fn fold_breach(&self, laid: &Laid) -> Option<Breach> {
        let (fold, edge) = laid.piece.marks.fold.zip(self.job.fold_of(&laid.placement))?;
        let is_on_edge = |end| (self.job.fabric.laid(laid.placement.pose, end).y - edge).abs() <= self.tolerance;
        (!is_on_edge(fold.from) || !is_on_edge(fold.to)).then(|| Breach::OffFold { piece: laid.piece.title() })
    }

    fn place_breach(&self, laid: &Laid) -> Option<Breach> {
        let off_fabric = || Some(Breach::OffFabric { piece: laid.piece.title() });
        let (buffer, Some(cloth)) = (laid.piece.rules.buffer, self.cloths.get(laid.cloth)) else { return off_fabric() };
        let Bounds { mut min, mut max } = cloth.usable.grown(self.tolerance - buffer);
        match self.job.fold_of(&laid.placement) {
            Some(0.0) => min.y -= buffer,
            Some(_) => max.y += buffer,
            None => {}
        }
        // Written so that NaN fails.
        let is_inside = |at: &Point| (min.x..=max.x).contains(&at.x) && (min.y..=max.y).contains(&at.y);
        let is_on_cloth = self.length.is_finite()
            && laid.shape.rings[0].iter().all(is_inside)
            && cloth.surrounds(&laid.shape, buffer, self.tolerance);
        if !is_on_cloth {
            return off_fabric();
        }
        cloth.has_flaw_under(&laid.shape, buffer, self.tolerance).then(|| Breach::OnFlaw { piece: laid.piece.title() })
    }

    /// The longer of the ways along x and y, if it exceeds the match tolerance.
    fn mismatch(&self, ways: [Option<f64>; 2]) -> Option<Length> {
        let worst = ways.into_iter().flatten().map(f64::abs).fold(0.0, f64::max);
        (worst > self.job.fabric.match_tolerance(self.job.unit) + self.tolerance).then(|| self.job.length(worst))
    }

    fn repeat_breach(&self, laid: &Laid) -> Option<Breach> {
        let mut on_lines = self.job.match_points_of(laid.placement.copy).filter(|point| point.mates.is_none());
        let by = on_lines.find_map(|point| self.mismatch(self.job.way_to_lines(&laid.placement, &point)))?;
        Some(Breach::OffRepeat { piece: laid.piece.title(), by })
    }

    /// Holds every two points that must be in phase against each other.
    fn mate_findings(&self) -> impl Iterator<Item = Finding> {
        let groups = self.job.mate_groups(self.laid.iter().map(|laid| laid.placement.copy));
        groups.into_iter().flat_map(move |group| {
            (0..group.len()).flat_map(move |rank| {
                Vec::from_iter(group[..rank].iter().filter_map(|earlier| self.mate_finding(earlier, &group[rank])))
            })
        })
    }

    fn mate_finding(&self, one: &(usize, MatchPoint), other: &(usize, MatchPoint)) -> Option<Finding> {
        let [own, mate] = [one, other].map(|(index, point)| (&self.laid[*index].placement, point));
        let titles = || [one.0, other.0].map(|index| self.laid[index].piece.title());
        let breach = if self.job.fabric.is_repeat_even || self.job.point_the_same_way(own.0, mate.0) {
            let (by, [first, second]) = (self.mismatch(self.job.way_to_mate(own, mate))?, titles());
            Breach::OutOfPhase { first, second, by }
        } else {
            let [first, second] = titles();
            Breach::MatesOpposed { first, second }
        };
        Some(Finding { breach, placements: vec![one.0, other.0] })
    }

    fn direction_breach(&self, one: &Laid, other: &Laid) -> Option<Breach> {
        (self.job.turn_from_grain(&one.placement).points_forward()
            != self.job.turn_from_grain(&other.placement).points_forward())
        .then(|| Breach::MixedDirections { first: one.piece.title(), second: other.piece.title() })
    }

    fn shade_breach(&self, one: &Laid, other: &Laid) -> Option<Breach> {
        (one.cloth != other.cloth).then(|| Breach::Scattered { first: one.piece.title(), second: other.piece.title() })
    }

    fn distance_breach(&self, one: &Laid, other: &Laid) -> Option<Breach> {
        let titles = || (one.piece.title(), other.piece.title());
        if let Some(Point { x, y }) = one.shape.overlap_with(&other.shape, self.tolerance) {
            let (first, second) = titles();
            return Some(Breach::Overlap { first, second, x: self.job.length(x), y: self.job.length(y) });
        }
        let least = self.job.fabric.gap + one.piece.rules.buffer + other.piece.rules.buffer;
        let distance = one.shape.distance_below(&other.shape, least - self.tolerance)?;
        let (first, second) = titles();
        Some(Breach::TooClose { first, second, by: self.job.length(least - distance) })
    }

    /// The pairs whose boxes come within the gap and their buffers.
    fn neighbours(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let reach = |laid: &Laid| laid.shape.bounds.grown(laid.piece.rules.buffer + self.job.fabric.gap / 2.0);
        let mut boxes: Vec<(usize, Bounds)> = self.laid.iter().map(reach).enumerate().collect();
        boxes.sort_by(|a, b| a.1.min.x.total_cmp(&b.1.min.x));
        (0..boxes.len()).flat_map(move |rank| {
            let (index, own) = boxes[rank];
            let later = boxes[rank + 1..].iter().take_while(|(_, other)| other.min.x <= own.max.x);
            later.filter(|(_, other)| other.meets(own)).map(|&(other, _)| (index, other)).collect::<Vec<_>>()
        })
    }

    /// Each copy that is bound to a garment, with that garment's first such copy.
    fn garment_pairs(&self, garment_of: impl Fn(PieceCopy) -> Option<u32>) -> Vec<(usize, usize)> {
        let mut first_of = BTreeMap::new();
        let with_first = |(index, laid): (usize, &Laid)| {
            let garment = garment_of(laid.placement.copy)?;
            Some((*first_of.entry(garment).or_insert(index), index))
        };
        self.laid.iter().enumerate().filter_map(with_first).collect()
    }
}
