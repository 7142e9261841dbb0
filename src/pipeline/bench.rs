//! The kernel and the stages one by one, for `benches/engine.rs`.

use std::hint::black_box;
use std::sync::Mutex;
use std::time::Duration;

use super::{Compiled, Event, Pipeline, Request, Settings};
use crate::kernel::{CostMap, CostMapTerm, GridRect, IndexedLayout, Neighbour, Position, SampleBatch};
use crate::model::{Cancel, Error, Job, Marker};

/// A job and a marker of it, with no table built yet.
pub struct Kernel {
    compiled: Compiled,
    layout: Vec<Position>,
}

impl Kernel {
    pub fn new(job: &Job, marker: &Marker) -> Result<Self, Error> {
        let (settings, cancel) = (&Settings::default(), &Cancel::default());
        let compiled = Compiled::new(Request::new(job, settings, cancel))?;
        Ok(Self { layout: compiled.layout_of(marker)?, compiled })
    }

    /// Builds the table of every two turned shapes, and returns how many there are.
    pub fn build_tables(&self) -> u64 {
        let problem = &*self.compiled.problem;
        let (detector, variants, mut built) = (problem.detector(), problem.variants.len() as u32, 0);
        for fixed in (0..variants).filter(|&variant| !problem.variant(variant).is_half_turn()) {
            for moving in fixed..variants {
                black_box(detector.no_fit_polygon(fixed, moving));
                built += 1;
            }
        }
        built
    }

    /// Each call asks of the next copy whether it collides where it lies.
    pub fn position_query(&self) -> impl FnMut() -> bool {
        let (layout, detector) = (self.indexed(), self.compiled.problem.detector());
        let mut copies = self.layout.iter().copied().enumerate().cycle();
        move || copies.next().is_some_and(|(copy, position)| layout.is_free(&detector, copy, position))
    }

    /// Each call finds the next copy's neighbours, and the cheapest of 64 positions among them.
    pub fn sample_batch_query(&self) -> impl FnMut() -> Option<u16> {
        let (problem, layout) = (&*self.compiled.problem, self.indexed());
        let (detector, mut copies) = (problem.detector(), self.layout.iter().copied().enumerate().cycle());
        move || {
            let ((copy, position), mut neighbours) = (copies.next()?, Vec::with_capacity(24));
            layout.for_each_near(GridRect::around(problem, position, 8), |other| {
                let Position { variant, x, y } = self.layout[other];
                if other != copy {
                    neighbours.push(Neighbour::new(detector.no_fit_polygon(variant, position.variant), (x, y), 1.0, 1));
                }
            });
            Some(
                SampleBatch { x: position.x, y: position.y, level: 0, open_columns: u8::MAX, open_rows: u8::MAX }
                    .cheapest(&neighbours)
                    .0,
            )
        }
    }

    /// Each call sums all copies' cost maps for the next copy, with 128 strides along the marker, and finds the lowest.
    pub fn cost_map_query(&self) -> impl FnMut() -> Option<(i32, i32, u8)> {
        let problem = &*self.compiled.problem;
        let (detector, mut cost_map) = (problem.detector(), CostMap::new());
        let stride = problem.length(&self.layout) / CostMap::MOST_COLUMNS as i32 + 1;
        let rows = ((problem.rows / stride) as usize).clamp(1, CostMap::MOST_ROWS);
        let mut copies =
            self.layout.iter().cycle().filter(|position| !problem.variant(position.variant).is_half_turn());
        move || {
            let moving = copies.next()?.variant;
            let term = |&Position { variant, x, y }: &Position| {
                let pair_cost_map = detector
                    .pair_cost_map(variant, moving, stride, || |depth: i32| (depth / stride).clamp(0, 255) as u8);
                CostMapTerm { pair_cost_map, column: x / stride, row: y / stride, weight: 1 }
            };
            cost_map.sum(CostMap::MOST_COLUMNS, rows, &self.layout.iter().map(term).collect::<Vec<_>>());
            cost_map.lowest(0)
        }
    }

    fn indexed(&self) -> IndexedLayout<'_> {
        IndexedLayout::new(&self.compiled.problem, self.layout.clone())
    }
}

/// Each stage's title and time in one run from scratch.
pub fn stage_times(job: &Job, settings: &Settings) -> Result<Vec<(&'static str, Duration)>, Error> {
    let times = Mutex::new(Vec::new());
    let record = |event: Event| {
        if let (Event::Finished { stage, took, .. }, Ok(mut times)) = (event, times.lock()) {
            times.push((stage.title(), took));
        }
    };
    Pipeline::default().run(Request::new(job, settings, &Cancel::default()), &record)?;
    Ok(times.into_inner().unwrap_or_default())
}
