//! Small jobs for the tests of every room.

use proptest::prelude::*;

use super::{Job, Marker, Piece, Placement, Unit};
use crate::geometry::{Pose, point};

pub fn piece(name: &str, points: &[(f64, f64)]) -> Piece {
    Piece::new(name, points.to_vec().try_into().unwrap())
}

pub fn rectangle(name: &str, length: f64, width: f64) -> Piece {
    piece(name, &[(0.0, 0.0), (length, 0.0), (length, width), (0.0, width)])
}

pub fn job_of(pieces: Vec<Piece>, width: f64) -> Job {
    let mut job = Job::new("test", Unit::Mm, pieces);
    job.set_width(width);
    job
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A concave piece under 100 across: a jagged star, or a bar chart with whole coordinates, whose flat
/// edges and exact fits are the hard cases for the tables.
pub fn concave_piece() -> impl Strategy<Value = Piece> {
    let star = prop::collection::vec((8.0..48.0f64, 0.0..0.8f64), 5..16).prop_map(|spokes| {
        let corner = |(index, &(radius, jitter)): (usize, &(f64, f64))| {
            let angle = (index as f64 + jitter) * std::f64::consts::TAU / spokes.len() as f64;
            (radius * angle.cos(), radius * angle.sin())
        };
        piece("star", &spokes.iter().enumerate().map(corner).collect::<Vec<_>>())
    });
    let bars = prop::collection::vec((0..3u8, 4..7u8), 2..7).prop_map(|bars| {
        let ends = |index: usize, y: u8| [index, index + 1].map(|x| (x as f64 * 10.0, f64::from(y) * 10.0));
        let bottom = bars.iter().enumerate().flat_map(|(index, bar)| ends(index, bar.0));
        let top = bars.iter().enumerate().flat_map(|(index, bar)| ends(index, bar.1));
        piece("bars", &bottom.chain(top.rev()).collect::<Vec<_>>())
    });
    prop_oneof![star, bars]
}

/// A rectangle whose fold line is the x axis.
pub fn on_fold(name: &str, length: f64, half_width: f64) -> Piece {
    let mut whole = piece(name, &[(0.0, -half_width), (length, -half_width), (length, half_width), (0.0, half_width)]);
    whole.marks.fold = Some(super::Segment { from: (0.0, 0.0).into(), to: (length, 0.0).into() });
    whole
}

/// Lays the job's copies, unturned, at these places on a 100 long marker.
pub fn laid_at(job: &Job, places: &[(f64, f64)]) -> Marker {
    let place = |(copy, &(x, y))| Placement { copy, pose: Pose::default().shifted(point(x, y)) };
    Marker {
        placements: job.copies().unwrap().into_iter().zip(places).map(place).collect(),
        length: 100.0,
        search_seconds: 0.0,
    }
}
