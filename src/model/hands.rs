//! Whether a lay yields the left and right pieces that were ordered.

use std::collections::HashMap;

use super::{Direction, Job, Marker, Piece, PieceId, Spreading, Warning, WarningKind};
use crate::geometry::{Bounds, Point, Pose, nearest_on_segment, norm, ring_edges};

/// A piece is its own mirror image if it strays from that by no more than this, nor by this share of its size.
const SAME_MM: f64 = 1.5;
const SAME_SHARE: f64 = 0.01;
/// So many corners of each ring are held against the mirror image.
const PROBES: usize = 64;

impl Job {
    /// A warning for each piece of which the lay cuts other hands than are ordered.
    pub(crate) fn wrong_hands(&self, marker: &Marker) -> Vec<Warning> {
        let Some((face_up, face_down)) = self.plies_by_face() else { return Vec::new() };
        let mut laid: HashMap<PieceId, [u64; 2]> = HashMap::new();
        for placement in &marker.placements {
            laid.entry(placement.copy.piece).or_default()[usize::from(placement.pose.reflected)] += 1;
        }
        let warning = |piece: &Piece| {
            // While some wait in the tray, their hands are open.
            let [right, left] = *laid.get(&piece.id).filter(|[right, left]| right + left == self.copies_of(piece))?;
            let all = (right + left) * (face_up + face_down);
            let cut_left = left * face_up + right * face_down;
            let ordered_left = all / piece.quantity().total() * u64::from(piece.quantity().mirrored);
            if cut_left == ordered_left || self.is_own_mirror_image(piece) {
                return None;
            }
            let (cut_right, ordered_right) = (all - cut_left, all - ordered_left);
            let plies =
                if face_down > 0 { format!(" on {} plies face to face", face_up + face_down) } else { String::new() };
            let text = format!(
                "the lay cuts {cut_right} right and {cut_left} left{plies}, for an order of {ordered_right} right and \
                 {ordered_left} left"
            );
            Some(WarningKind::Doubtful.warning(text).of_piece(piece.title()))
        };
        self.pieces.iter().filter_map(warning).collect()
    }

    /// `None` where every cut gives both hands. A lay that states no plies is taken as one pair, if it needs pairs.
    fn plies_by_face(&self) -> Option<(u64, u64)> {
        let plies = u64::from(self.plies.max(1));
        match self.fabric.spreading {
            Spreading::FaceUp => Some((plies, 0)),
            Spreading::FaceToFace if self.lay_number.is_none() => Some((1, 1)),
            Spreading::FaceToFace => Some((plies.div_ceil(2), plies / 2)),
            Spreading::Folded | Spreading::Tubular => None,
        }
    }

    /// Mirrored about its grain, or across that where the cloth has no nap.
    fn is_own_mirror_image(&self, piece: &Piece) -> bool {
        if piece.marks.fold.is_some() {
            return true;
        }
        let bounds = Bounds::of(piece.outline.posed(piece.on_grain(false)));
        let centred = piece.on_grain(false).shifted(-bounds.centre());
        let tolerance = (SAME_MM / self.unit.in_mm()).min(SAME_SHARE * norm(bounds.size()));
        let has_nap = matches!(self.direction_of(piece), Some(Direction::OneWay | Direction::PerGarment));
        let turns_deg: &[f64] = if has_nap { &[0.0] } else { &[0.0, 180.0] };
        turns_deg.iter().any(|&turn| {
            let mirror = centred.then(Pose::turned(true, turn)).then(centred.inverse());
            is_kept_by(piece, mirror, tolerance)
        })
    }
}

/// Whether the mirror takes all that is cut or drilled onto its like.
fn is_kept_by(piece: &Piece, mirror: Pose, tolerance: f64) -> bool {
    let marks = &piece.marks;
    let mut rings: Vec<&[Point]> = vec![piece.outline.points()];
    rings.extend(piece.holes.iter().map(|hole| hole.points()));
    rings.extend(marks.cut_outs.iter().chain(&marks.open_cuts).map(Vec::as_slice));
    let is_on_a_ring = |at: Point| {
        let mut edges = rings.iter().flat_map(|ring| ring_edges(ring));
        edges.any(|(from, to)| norm(nearest_on_segment(at, from, to) - at) <= tolerance)
    };
    let mut probes = rings.iter().flat_map(|ring| ring.iter().step_by(ring.len().div_ceil(PROBES).max(1)));
    let are_paired = |places: Vec<Point>| {
        places.iter().all(|&at| places.iter().any(|&other| norm(mirror.apply(at) - other) <= 2.0 * tolerance))
    };
    probes.all(|&at| is_on_a_ring(mirror.apply(at)))
        && are_paired(marks.notches.iter().map(|notch| notch.at).collect())
        && are_paired(marks.drill_holes.iter().map(|hole| hole.at).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;
    use crate::model::testing::{job_of, laid_at, piece, rectangle};
    use crate::model::{LayId, Notch, Quantity};

    fn flag(as_drawn: u32, mirrored: u32) -> Piece {
        piece("flag", &[(0.0, 0.0), (9.0, 0.0), (0.0, 5.0)]).cut_from(None, Quantity { as_drawn, mirrored })
    }

    /// With every copy lying as drawn.
    fn warnings(job: &Job) -> Vec<String> {
        let marker = laid_at(job, &[(0.0, 0.0), (20.0, 0.0), (40.0, 0.0), (60.0, 0.0)]);
        job.wrong_hands(&marker).iter().map(|warning| warning.text.to_string()).collect()
    }

    #[test]
    fn pairs_that_lie_alike_are_right_only_where_the_spreading_gives_both_hands() {
        let mut job = job_of(vec![flag(2, 2)], 50.0);
        assert_eq!(warnings(&job), ["the lay cuts 4 right and 0 left, for an order of 2 right and 2 left"]);
        for spreading in [Spreading::FaceToFace, Spreading::Folded, Spreading::Tubular] {
            job.fabric.spreading = spreading;
            assert_eq!(warnings(&job), [""; 0]);
        }
        (job.fabric.spreading, job.lay_number, job.plies) = (Spreading::FaceToFace, Some(LayId(1)), 3);
        let odd = "the lay cuts 8 right and 4 left on 3 plies face to face, for an order of 6 right and 6 left";
        assert_eq!(warnings(&job), [odd]);
    }

    #[test]
    fn face_to_face_spoils_a_one_handed_piece_but_not_its_own_mirror_image() {
        let is_spoilt = |piece: Piece, direction| {
            let mut job = job_of(vec![piece], 50.0);
            (job.fabric.spreading, job.fabric.turns.direction) = (Spreading::FaceToFace, direction);
            !warnings(&job).is_empty()
        };
        let notched = |x, y| {
            let mut band = rectangle("band", 10.0, 6.0);
            band.marks.notches.push(Notch::new(point(x, y)));
            band
        };
        assert!(is_spoilt(flag(1, 0), None) && is_spoilt(notched(2.0, 0.0), None));
        assert!(!is_spoilt(notched(0.0, 3.0), Some(Direction::OneWay)) && !is_spoilt(notched(5.0, 0.0), None));
        assert!(is_spoilt(notched(5.0, 0.0), Some(Direction::OneWay)));
    }
}
