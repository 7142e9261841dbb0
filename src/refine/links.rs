//! Which pairs of copies collide, and how much each pair's collisions count. Sparse, to scale with the copies.

use super::tuning::{FADING, HEAVIEST, LEAST_GROWTH, MOST_GROWTH};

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

    /// The weighted cost of the copy's collisions.
    pub fn cost_of(&self, copy: usize, but_with: Option<usize>) -> f32 {
        let counted = self.0[copy].iter().filter(|link| Some(link.other as usize) != but_with);
        counted.map(|link| link.weight * link.overlap).sum()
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

    /// Guided local search: colliding pairs grow heavier, the worst fastest, and the others fade toward 1.
    /// `heat`, up to 1, scales the growth.
    pub fn reweigh(&mut self, heat: f32) {
        let worst = self.0.iter().flatten().map(|link| link.overlap).fold(0.0, f32::max);
        for links in &mut self.0 {
            links.retain_mut(|link| {
                let growth = LEAST_GROWTH + (MOST_GROWTH - LEAST_GROWTH) * link.overlap / worst;
                let factor = if link.overlap > 0.0 { 1.0 + heat * growth } else { FADING };
                link.weight = (link.weight * factor).min(HEAVIEST);
                link.weight > 1.0
            });
        }
    }

    /// Gives each of two copies the other's links, for when they have changed places.
    pub fn exchange(&mut self, first: usize, second: usize) {
        let linked = self.0[first].iter().chain(&self.0[second]).map(|link| link.other as usize);
        let mut linked: Vec<usize> = linked.collect();
        linked.sort_unstable();
        linked.dedup();
        for copy in linked {
            for link in self.0[copy].iter_mut().filter(|link| [first, second].contains(&(link.other as usize))) {
                link.other ^= (first ^ second) as u32;
            }
        }
        self.0.swap(first, second);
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
