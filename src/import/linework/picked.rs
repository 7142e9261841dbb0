//! The regions that the user has pointed at.

use geo::Polygon;
use geo::orient::{Direction, Orient};

use super::arrangement::{Arrangement, Circuit};
use super::figure::area;
use super::join::Ring;
use super::origin::Origin;
use super::recovery::Loose;
use super::regions::Regions;
use super::sketch::Sketch;
use crate::geometry::{Point, point, ring_contains};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Control, Error, ErrorKind, ImportOptions, message};

impl Sketch {
    /// The smallest region of all the lines round each of the options' places.
    pub(super) fn picked_rings(
        &mut self,
        regions: &Regions,
        frames: &[Ring<Origin>],
        loose: &mut Loose,
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<Vec<Ring<Origin>>, Error> {
        if options.pieces_at.is_empty() {
            return Ok(Vec::new());
        }
        let rings =
            regions.all.iter().flat_map(|region| [&region.ring].into_iter().chain(&region.inner_rings)).chain(frames);
        let closed = rings.map(|ring| (lines::closed(ring.points.clone()), ring.origin.clone()));
        let others: Vec<_> =
            closed.chain(loose.settled.iter().map(|it| (it.points.clone(), it.origin.clone()))).collect();
        let lines = || {
            others
                .iter()
                .map(|(points, origin)| (points, origin))
                .chain(loose.outside.iter().map(|it| (&it.points, &it.origin)))
        };
        let (all, origins): (Vec<&[Point]>, Vec<&Origin>) =
            lines().map(|(points, origin)| (points.as_slice(), origin)).unzip();
        let arrangement = Arrangement::new(&all, options.join_tolerance(), budget)?;
        if arrangement.is_tangle {
            let remedy = message!["Choose the layers that hold the outlines with ", Control::Layers];
            return Err(
                ErrorKind::TooLarge.error("its lines cross too often for a region to be found among them", remedy)
            );
        }

        let (mut faces, mut rings): (Vec<&Circuit>, _) = (Vec::new(), Vec::new());
        let mut numbers = 0..;
        for (rank, places) in (usize::MAX - options.pieces_at.len()..usize::MAX).zip(&options.pieces_at) {
            let first_own = faces.len();
            for (&[x, y], number) in places.iter().zip(&mut numbers) {
                budget.compare(2 * arrangement.stretches.len())?;
                let around = arrangement.faces.iter().filter(|face| ring_contains(&face.points, point(x, y)));
                let Some(face) = around.min_by(|a, b| area(&a.points).total_cmp(&area(&b.points))) else { continue };
                self.places_found.insert(number);
                if !faces.iter().any(|known| std::ptr::eq(*known, face)) {
                    faces.push(face);
                }
            }
            let [first, further @ ..] = &faces[first_own..] else { continue };
            let drawn_by = arrangement.lines_of(first);
            let origin = origins[drawn_by[0]];
            let name = origin.name.clone().filter(|_| drawn_by.len() == 1 && further.is_empty());
            // It is ranked last, so that the pieces that were found keep their numbers.
            let mut ring = first.ring(Origin { name, rank, ..origin.clone() });
            if !further.is_empty() {
                ring.points = outline_of(&faces[first_own..], places[0])?;
            }
            rings.push(ring);
        }
        loose.settled.extend(arrangement.use_up(&faces, &mut loose.outside, others.len()));
        Ok(rings)
    }

    /// Refuses a place that no part of the drawing had a region for.
    pub fn check_places(&self, options: &ImportOptions) -> Result<(), Error> {
        let mut places = options.pieces_at.iter().flatten().enumerate();
        let Some((_, &[x, y])) = places.find(|(index, _)| !self.places_found.contains(index)) else { return Ok(()) };
        let cause = format!("no lines close round the place {}, so it cannot be a piece", lines::place(point(x, y)));
        let wider = Control::Join((2.0 * options.join_tolerance()).max(2.0));
        Err(ErrorKind::BadInput
            .error(cause, message!["Choose a place inside an outline, or close its gaps with ", wider]))
    }
}

/// The outline of regions that lie side by side. `[x, y]` is a place in them, for the error.
fn outline_of(faces: &[&Circuit], [x, y]: [f64; 2]) -> Result<Vec<Point>, Error> {
    let polygon = |face: &&Circuit| Polygon::new(face.points.clone().into(), Vec::new()).orient(Direction::Default);
    match geo::unary_union(&faces.iter().map(polygon).collect::<Vec<_>>()).0.as_slice() {
        [whole] => Ok(whole.exterior().0[1..].to_vec()),
        _ => {
            let cause = format!("the regions of the piece at {} do not all touch", lines::place(point(x, y)));
            Err(ErrorKind::BadInput.error(cause, "Add the regions between them first"))
        }
    }
}
