//! `--pin NAME:X:Y[:DEGREES]` and `--unpin`: pieces that stay where they are put.

use std::str::FromStr;

use clap::Args;

use super::piece_rules::pieces_called;
use crate::geometry::{Pose, point};
use crate::model::{
    Edit, Error, ErrorKind, Job, LayId, Marker, PieceCopy, Placement, Project, Spreading, TypedLength, distinct,
    placement_of_each,
};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Rules")]
pub(super) struct PinArguments {
    /// Hold one copy of a piece with the lower left corner of its box at X along and Y across; may be given several
    /// times, each for the piece's next copy
    ///
    /// DEGREES turns it from its grain, counter-clockwise. NAME alone pins the copy where the file's marker has it.
    #[arg(long, value_name = "NAME[:X:Y[:DEGREES]]")]
    pin: Vec<Pin>,

    /// Release the pinned pieces of the lays that are nested
    #[arg(long)]
    unpin: bool,
}

#[derive(Clone, Debug)]
struct Pin {
    name: String,
    corner: Option<[TypedLength; 2]>,
    degrees: Option<f64>,
}

impl FromStr for Pin {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, place) =
            text.split_once(':').map_or((text, Vec::new()), |(name, rest)| (name, rest.split(':').collect()));
        let angle = |word: &str| {
            let degrees = word.trim().parse().ok().filter(|degrees| (-360.0..=360.0).contains(degrees));
            degrees.ok_or_else(|| format!("{word:?} is not an angle from -360 to 360"))
        };
        let (corner, degrees) = match place[..] {
            [] => (None, None),
            [x, y] => (Some([x.parse()?, y.parse()?]), None),
            [x, y, degrees] => (Some([x.parse()?, y.parse()?]), Some(angle(degrees)?)),
            _ => {
                return Err("write the piece's name and its place, like \"Back M:0:20cm\" or Collar:0:0:180".to_owned());
            }
        };
        Ok(Self { name: name.to_owned(), corner, degrees })
    }
}

impl PinArguments {
    pub fn apply(&self, project: &mut Project, lays: &[LayId]) -> Result<(), Error> {
        for &lay in lays.iter().filter(|_| self.unpin) {
            project.apply(Edit::SetPins(lay, Vec::new()))?;
        }
        for pin in &self.pin {
            project.apply(pin.edit(project, lays)?)?;
        }
        Ok(())
    }
}

impl Pin {
    /// Pins the first copy that is still loose, on the first of the lays that has one.
    fn edit(&self, project: &Project, lays: &[LayId]) -> Result<Edit, Error> {
        let named = pieces_called(project, &self.name)?;
        for lay in lays.iter().filter_map(|&lay| project.lay(lay)) {
            let job = project.job(lay);
            let on_lay: Vec<_> = named.iter().filter(|piece| job.find_piece(piece.id).is_some()).collect();
            let titles: Vec<String> = on_lay.iter().map(|piece| piece.title()).collect();
            let titles = distinct(titles.iter().map(String::as_str));
            if titles.len() > 1 {
                let cause = format!("--pin {:?} could mean several pieces", self.name);
                return Err(job.error(ErrorKind::BadValue, cause, format!("Choose among {}", titles.join(", "))));
            }
            let is_named = |copy: &PieceCopy| on_lay.iter().any(|piece| piece.id == copy.piece);
            let copies: Vec<PieceCopy> = job.copies()?.into_iter().filter(is_named).collect();
            if let Some(loose) = placement_of_each(&copies, &job.pins).iter().position(Option::is_none) {
                let placement = self.placement(&job, copies[loose], lay.marker.as_deref())?;
                // In front, so that it binds rather than a pin of an equal copy that is not ordered just now.
                return Ok(Edit::SetPins(lay.id, [placement].into_iter().chain(lay.pins.clone()).collect()));
            }
        }
        let remedy = "Order it, choose its material, or release the earlier pins with --unpin";
        Err(named[0].error(ErrorKind::BadValue, "no copy of it is left to pin on this lay", remedy))
    }

    fn placement(&self, job: &Job, copy: PieceCopy, marker: Option<&Marker>) -> Result<Placement, Error> {
        let piece = job.piece(copy.piece);
        let Some([x, y]) = self.corner else {
            let mut placed = marker.iter().flat_map(|marker| &marker.placements);
            return placed.find(|placed| placed.copy == copy && !job.is_pinned(placed)).copied().ok_or_else(|| {
                piece.error(ErrorKind::BadValue, "it lies on no marker yet", "Give its place, like NAME:0:20cm")
            });
        };
        let usual = job.usual_placement(copy, &job.pins);
        let pose = match self.degrees {
            // On a tube, a half that is pinned away from the lower fold is meant for the upper.
            None if job.is_on_fold(piece)
                && job.fabric.spreading == Spreading::Tubular
                && y.in_unit(job.unit) > 0.0 =>
            {
                usual.pose.then(Pose::turned(true, 0.0))
            }
            None => usual.pose,
            Some(degrees) if !job.is_on_fold(piece) => piece.on_grain(copy.mirrored).then(Pose::turned(false, degrees)),
            Some(_) => {
                return Err(piece.error(ErrorKind::BadValue, "it lies on the fold, so it takes no angle", "Give none"));
            }
        };
        let corner = point(x.in_unit(job.unit), y.in_unit(job.unit));
        Ok(Placement { copy, pose: pose.shifted(corner - job.bounds_of(&Placement { copy, pose }).min) })
    }
}
