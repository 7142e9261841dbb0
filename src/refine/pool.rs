//! The pool of infeasible layouts: those with the least loss that a worker has found on a strip that is too short.

use rand::RngExt;

use super::Random;
use super::separator::ScoredLayout;
use super::tuning::{POOL_AGEING, POOL_SIZE};
use crate::kernel::Position;

#[derive(Default)]
pub(super) struct InfeasiblePool {
    /// The least loss first.
    members: Vec<ScoredLayout>,
    /// The rank of the member from which the next layout stems.
    parent: Option<usize>,
}

impl InfeasiblePool {
    /// Returns the layout's rank, which may lie past the pool's end. A layout that beats its parent replaces it,
    /// so that one family does not crowd out the others.
    pub fn admit(&mut self, child: &ScoredLayout) -> usize {
        self.scale_losses(POOL_AGEING);
        if let Some(parent) = self.parent
            && self.members.get(parent).is_some_and(|parent| child.loss < parent.loss)
            && self.members.len() > POOL_SIZE / 2
        {
            self.members.remove(parent);
        }
        let rank = self.members.partition_point(|member| member.loss < child.loss);
        self.members.insert(rank, child.clone());
        self.members.truncate(POOL_SIZE);
        self.parent = Some(rank);
        rank
    }

    /// Infinite if the pool has no member of that rank.
    pub fn loss_at(&self, rank: usize) -> f32 {
        self.members.get(rank).map_or(f32::INFINITY, |member| member.loss)
    }

    /// A member at random, mostly one of the best.
    pub fn draw(&mut self, random: &mut Random) -> Option<Vec<Position>> {
        let rank = (random.random::<f64>().powi(3) * self.members.len() as f64) as usize;
        self.parent = Some(rank);
        self.members.get(rank).map(|member| member.layout.clone())
    }

    /// A factor above 1 makes the members easier for new layouts to beat.
    pub fn scale_losses(&mut self, factor: f32) {
        for member in &mut self.members {
            member.loss *= factor;
        }
    }
}
