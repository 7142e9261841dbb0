//! Finds the limits that cannot be met together. Any plan can be split into lays of one garment, which concern one size
//! each, so a plan exists exactly if each size can be cut that way.

use super::{Demand, Problem};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Conflict {
    LeastPliesAboveMost,
    /// More are cut already than the tolerance allows.
    Overcut {
        colour: usize,
        size: usize,
    },
    /// The marker of one garment is longer than the longest.
    TooLong {
        size: usize,
        length: f64,
    },
    /// No number of garments from `least` to `most`, in all colours together, is a sum of allowed numbers of plies.
    Plies {
        size: usize,
        least: i64,
        most: i64,
    },
}

pub(crate) fn conflict(problem: &Problem) -> Option<Conflict> {
    if problem.least_plies > problem.most_plies {
        return Some(Conflict::LeastPliesAboveMost);
    }
    (0..problem.sizes()).find_map(|size| {
        if let Some(colour) = problem.demand.iter().position(|row| row[size].most < 0) {
            return Some(Conflict::Overcut { colour, size });
        }
        let (least, most) = totals(&problem.demand, size);
        let single = single_garment(problem, size);
        if least > 0 && problem.ply_length(&single).is_none() {
            return Some(Conflict::TooLong { size, length: problem.lengths.of(&single) });
        }
        (!suits_plies(problem, least, most)).then_some(Conflict::Plies { size, least, most })
    })
}

/// Whether what is left of the demand can still be cut.
pub(super) fn can_finish(problem: &Problem, left: &[Vec<Demand>]) -> bool {
    left.iter().flatten().all(|cell| cell.most >= 0)
        && (0..problem.sizes()).map(|size| totals(left, size)).all(|(least, most)| suits_plies(problem, least, most))
}

/// The least and the most garments of the size, in all colours together.
pub(super) fn totals(demand: &[Vec<Demand>], size: usize) -> (i64, i64) {
    demand.iter().fold((0, 0), |(least, most), row| (least + row[size].least.max(0), most + row[size].most))
}

pub(super) fn single_garment(problem: &Problem, size: usize) -> Vec<u32> {
    (0..problem.sizes()).map(|other| u32::from(other == size)).collect()
}

fn suits_plies(problem: &Problem, least: i64, most: i64) -> bool {
    let lays = (least as u64).div_ceil(problem.most_plies.into()) as i64;
    lays * i64::from(problem.least_plies) <= most
}
