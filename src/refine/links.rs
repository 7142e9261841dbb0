//! Which pairs of copies collide, and how much each pair's collisions count. Sparse, to scale with the copies.

use super::tuning::{DECAY, HEAVIEST, LEAST_GROWTH, MOST_GROWTH};

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub other: u32,
    /// The unweighted cost of the collision; zero if the two are apart.
    pub overlap: f32,
    pub weight: f32,
}

/// For each copy, the others that it collides with or lately did. Both copies of a pair hold the same values.
pub(super) struct Links(Vec<Vec<Link>>);

impl Links {
    pub fn new(copies: usize) -> Self {
        Self(vec![Vec::new(); copies])
    }

    pub fn of(&self, copy: usize) -> &[Link] {
        &self.0[copy]
    }

    pub fn collides(&self, copy: usize) -> bool {
        self.0[copy].iter().any(|link| link.overlap > 0.0)
    }

    pub fn colliding(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&copy| self.collides(copy))
    }

    pub fn total_overlap(&self) -> f32 {
        self.0.iter().flatten().map(|link| link.overlap).sum::<f32>() / 2.0
    }

    /// Replaces the copy's collisions. The weights stay.
    pub fn set_overlaps(&mut self, copy: usize, overlaps: &[(usize, f32)]) {
        for index in 0..self.0[copy].len() {
            let link = &mut self.0[copy][index];
            if std::mem::take(&mut link.overlap) > 0.0 {
                let other = link.other as usize;
                self.link(other, copy).overlap = 0.0;
            }
        }
        for &(other, overlap) in overlaps {
            self.link(copy, other).overlap = overlap;
            self.link(other, copy).overlap = overlap;
        }
    }

    /// Guided local search: colliding pairs grow heavier, the worst fastest, and the others decay toward 1.
    pub fn reweigh(&mut self) {
        let worst = self.0.iter().flatten().map(|link| link.overlap).fold(0.0, f32::max);

        for links in &mut self.0 {
            links.retain_mut(|link| {
                let factor = if link.overlap > 0.0 {
                    LEAST_GROWTH + (MOST_GROWTH - LEAST_GROWTH) * link.overlap / worst
                } else {
                    DECAY
                };
                link.weight = (link.weight * factor).min(HEAVIEST);
                link.weight > 1.0
            });
        }
    }

    pub fn clear(&mut self) {
        self.0.iter_mut().for_each(Vec::clear);
    }

    fn link(&mut self, copy: usize, other: usize) -> &mut Link {
        let links = &mut self.0[copy];
        let index = links.iter().position(|link| link.other as usize == other).unwrap_or_else(|| {
            links.push(Link { other: other as u32, overlap: 0.0, weight: 1.0 });
            links.len() - 1
        });
        &mut links[index]
    }
}
