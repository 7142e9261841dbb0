//! The least overlapping layouts that a worker has found on a marker that is too short.

use rand::RngExt;

use super::Random;
use super::separator::Overlapping;
use super::tuning::{AGEING, POOL_SIZE};
use crate::kernel::Position;

#[derive(Default)]
pub(super) struct Pool {
    /// The least overlapping first.
    members: Vec<Overlapping>,
    /// The rank of the member that the next layout stems from.
    parent: Option<usize>,
}

impl Pool {
    /// Returns the layout's rank, which may be too low to keep it. It takes its parent's place if it is better,
    /// so that one family does not crowd out the others.
    pub fn admit(&mut self, child: &Overlapping) -> usize {
        // Without this a few lucky layouts would stay for ever.
        self.mark_down(AGEING);
        let is_beaten = |&parent: &usize| self.members.get(parent).is_some_and(|parent| child.overlap < parent.overlap);
        if let Some(parent) = self.parent.filter(is_beaten)
            && self.members.len() > POOL_SIZE / 2
        {
            self.members.remove(parent);
        }
        let rank = self.members.partition_point(|member| member.overlap < child.overlap);
        self.members.insert(rank, child.clone());
        self.members.truncate(POOL_SIZE);
        self.parent = Some(rank);
        rank
    }

    /// A member at random, mostly one of the best.
    pub fn draw(&mut self, random: &mut Random) -> Option<Vec<Position>> {
        let rank = (random.random::<f64>().powi(3) * self.members.len() as f64) as usize;
        self.parent = Some(rank);
        self.members.get(rank).map(|member| member.layout.clone())
    }

    /// Counts each member's overlap as this many times greater.
    pub fn mark_down(&mut self, factor: f32) {
        self.members.iter_mut().for_each(|member| member.overlap *= factor);
    }
}
