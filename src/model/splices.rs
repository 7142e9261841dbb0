//! Where a new roll may take over from one that has run out.

use super::{Job, Marker, Unit};
use crate::geometry::Bounds;

/// Both rolls reach this far past the pieces that they must hold whole.
const ALLOWANCE_MM: f64 = 15.0;
/// A splice may lie this share of the spacing from its even place.
const LEEWAY: f64 = 0.25;

/// The old roll is spread up to `end`, and the new one from `start`. Every piece is then whole in one of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Splice {
    pub start: f64,
    pub end: f64,
}

impl Marker {
    pub(crate) fn splices(&self, job: &Job) -> Vec<Splice> {
        job.splices(self.placements.iter().map(|placed| job.bounds_of(placed)), self.length)
    }
}

impl Job {
    /// The shortest splice near each multiple of the fabric's spacing. `boxes` are the pieces'.
    pub(crate) fn splices(&self, boxes: impl Iterator<Item = Bounds>, length: f64) -> Vec<Splice> {
        let Some(spacing) = self.fabric.splice_spacing.filter(|&spacing| spacing > length / 1e4) else {
            return Vec::new();
        };
        let (crossings, allowance) =
            (Crossings::new(boxes.map(|it| [it.min.x, it.max.x]).collect()), Unit::Mm.convert(ALLOWANCE_MM, self.unit));
        let mut splices = Vec::new();
        for even_place in (1..).map(|count| f64::from(count) * spacing).take_while(|&place| place < length) {
            let (from, to) = (even_place - LEEWAY * spacing, even_place + LEEWAY * spacing);
            let mut places = crossings.ends_within(from, to);
            places.extend([even_place, from, to]);
            // Of equally short splices, the nearest is taken.
            places.sort_by(|a, b| (a - even_place).abs().total_cmp(&(b - even_place).abs()));
            let candidates = places.into_iter().map(|place| {
                let [start, end] = crossings.at(place, self.tolerance());
                Splice { start: start - allowance, end: end + allowance }
            });
            let useful = candidates.filter(|splice| splice.start > 0.0 && splice.end < length);
            let shortest = useful.min_by_key(|splice| ((splice.end - splice.start) / self.tolerance()).round() as i64);
            splices.extend(shortest.filter(|splice| splices.last() != Some(splice)));
        }
        splices
    }
}

struct Crossings {
    /// Each piece's start in rising order, with the farthest end of those up to it.
    starts: Vec<[f64; 2]>,
    /// Each piece's end in rising order, with the nearest start of those from it on.
    ends: Vec<[f64; 2]>,
}

impl Crossings {
    fn new(mut starts: Vec<[f64; 2]>) -> Self {
        let mut ends: Vec<[f64; 2]> = starts.iter().map(|&[start, end]| [end, start]).collect();
        starts.sort_by(|a, b| a[0].total_cmp(&b[0]));
        ends.sort_by(|a, b| a[0].total_cmp(&b[0]));
        for index in 1..starts.len() {
            starts[index][1] = starts[index][1].max(starts[index - 1][1]);
        }
        for index in (1..ends.len()).rev() {
            ends[index - 1][1] = ends[index - 1][1].min(ends[index][1]);
        }
        Self { starts, ends }
    }

    /// From the first start to the last end of the pieces that cross this place.
    fn at(&self, place: f64, tolerance: f64) -> [f64; 2] {
        let begun = &self.starts[..self.starts.partition_point(|it| it[0] < place - tolerance)];
        let unfinished = &self.ends[self.ends.partition_point(|it| it[0] <= place + tolerance)..];
        [unfinished.first().map_or(place, |it| it[1].min(place)), begun.last().map_or(place, |it| it[1].max(place))]
    }

    /// The fewest pieces cross where one begins or ends.
    fn ends_within(&self, from: f64, to: f64) -> Vec<f64> {
        let within = |sorted: &[[f64; 2]]| {
            let later = &sorted[sorted.partition_point(|it| it[0] < from)..];
            Vec::from_iter(later.iter().map(|it| it[0]).take_while(|&place| place <= to))
        };
        [within(&self.starts), within(&self.ends)].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{job_of, rectangle};

    #[test]
    fn a_splice_spans_the_pieces_that_cross_it_where_those_are_shortest() {
        let mut job = job_of(vec![rectangle("a", 1.0, 1.0)], 1500.0);
        job.fabric.splice_spacing = Some(1000.0);
        let rows = [
            [0.0, 850.0],
            [850.0, 1900.0],
            [1900.0, 3000.0],
            [0.0, 800.0],
            [800.0, 900.0],
            [900.0, 1900.0],
            [1900.0, 3000.0],
        ];
        let expected = [Splice { start: 785.0, end: 915.0 }, Splice { start: 1885.0, end: 1915.0 }];
        let boxed = |ends: [f64; 2]| Bounds::of(ends.map(|x| (x, 0.0).into()));
        assert_eq!(job.splices(rows.into_iter().map(boxed), 3000.0), expected);
        assert_eq!(job.splices([[0.0, 3000.0]].into_iter().map(boxed), 3000.0), []);
    }
}
