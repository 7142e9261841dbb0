//! The regions that the user has pointed at.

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

        let (mut faces, mut rings): (Vec<&Circuit>, _) = (Vec::new(), Vec::new());
        for (index, &[x, y]) in options.pieces_at.iter().enumerate() {
            budget.compare(2 * arrangement.stretches.len())?;
            let around = arrangement.faces.iter().filter(|face| ring_contains(&face.points, point(x, y)));
            let Some(face) = around.min_by(|a, b| area(&a.points).total_cmp(&area(&b.points))) else { continue };
            self.places_found.insert(index);
            if !faces.iter().any(|known| std::ptr::eq(*known, face)) {
                let drawn_by = arrangement.lines_of(face);
                let origin = origins[drawn_by[0]];
                // It is listed last, so that the pieces that were found keep their numbers.
                let name = origin.name.clone().filter(|_| drawn_by.len() == 1);
                rings.push(face.ring(Origin {
                    name,
                    rank: usize::MAX - options.pieces_at.len() + index,
                    ..origin.clone()
                }));
                faces.push(face);
            }
        }
        loose.settled.extend(arrangement.use_up(&faces, &mut loose.outside, others.len()));
        Ok(rings)
    }

    pub(super) fn check_places(&self, options: &ImportOptions) -> Result<(), Error> {
        let mut places = options.pieces_at.iter().enumerate();
        let Some((_, &[x, y])) = places.find(|(index, _)| !self.places_found.contains(index)) else { return Ok(()) };
        let cause = format!("no lines close round the place {}, so it cannot be a piece", lines::place(point(x, y)));
        let wider = Control::Join((2.0 * options.join_tolerance()).max(2.0));
        Err(ErrorKind::BadInput
            .error(cause, message!["Choose a place inside an outline, or close its gaps with ", wider]))
    }
}
