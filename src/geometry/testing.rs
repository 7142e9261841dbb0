//! Outlines for the tests of every room.

use proptest::prelude::*;

use super::Outline;

pub fn outline(points: &[(f64, f64)]) -> Outline {
    Outline::new(points.iter().map(|&at| at.into()).collect()).unwrap()
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A concave outline under 100 across: a jagged star, or a bar chart with whole coordinates, whose flat
/// edges and exact fits are the hard cases for the tables.
pub fn concave_outline() -> impl Strategy<Value = Outline> {
    let star = prop::collection::vec((8.0..48.0f64, 0.0..0.8f64), 5..16).prop_map(|spokes| {
        let corner = |(index, &(radius, jitter)): (usize, &(f64, f64))| {
            let angle = (index as f64 + jitter) * std::f64::consts::TAU / spokes.len() as f64;
            (radius * angle.cos(), radius * angle.sin())
        };
        outline(&spokes.iter().enumerate().map(corner).collect::<Vec<_>>())
    });
    let bars = prop::collection::vec((0..3u8, 4..7u8), 2..7).prop_map(|bars| {
        let ends = |index: usize, y: u8| [index, index + 1].map(|x| (x as f64 * 10.0, f64::from(y) * 10.0));
        let bottom = bars.iter().enumerate().flat_map(|(index, bar)| ends(index, bar.0));
        let top = bars.iter().enumerate().flat_map(|(index, bar)| ends(index, bar.1));
        outline(&bottom.chain(top.rev()).collect::<Vec<_>>())
    });
    prop_oneof![star, bars]
}
