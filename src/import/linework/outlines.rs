//! The steps from loose lines to the outlines of pieces.

use std::collections::BTreeMap;

use super::gaps::broken_rings;
use super::join::{Ring, Stroke, join};
use super::origin::Origin;
use super::recovery::Loose;
use super::regions::{Regions, Standing};
use super::sketch::Sketch;
use super::{allowance, grids};
use crate::import::limits::{Budget, check_linework};
use crate::model::{Error, ImportOptions};

impl Sketch {
    /// The regions and the open lines. Broken outlines are among the regions, so that their inner lines do not pass
    /// for pieces.
    pub(super) fn outlines<'a>(
        &mut self,
        options: &ImportOptions,
        budget: &'a Budget,
    ) -> Result<(Regions<'a>, Vec<Stroke<Origin>>), Error> {
        let grids = grids::take(&mut self.strokes);
        self.take_arrows(budget)?;
        let (mut rings, open) = self.joined(options.join_tolerance());
        check_linework(rings.len(), 0)?;
        self.take_scale_checks(&mut rings, &open);
        let mut regions = Regions::new(rings, options.holes, budget)?;
        let frames = self.take_frames(&mut regions, &grids, options, budget)?;
        let mut loose = Loose { outside: open, settled: self.sort_grids(grids, &regions)? };
        settle(&mut loose, &regions, options, budget)?;
        check_linework(0, loose.outside.len())?;

        if regions.admit(self.trim_overshoots(&mut loose, options, budget)?, Standing::Whole)? {
            settle(&mut loose, &regions, options, budget)?;
        }
        self.split_divided(&mut regions, &loose.settled, options, budget)?;
        let neighbours = self.close_against_neighbours(&mut loose, &regions, options, budget)?;
        regions.admit(neighbours, Standing::Whole)?;
        let picked = self.picked_rings(&regions, &frames, &mut loose, options, budget)?;
        regions.admit(picked, Standing::Picked)?;
        settle(&mut loose, &regions, options, budget)?;

        let broken;
        (broken, loose.outside) = broken_rings(loose.outside);
        if regions.admit(broken, Standing::Broken)? {
            settle(&mut loose, &regions, options, budget)?;
        }
        let closed = self.close_open_sides(&mut loose, &regions, options)?;
        regions.admit(closed, Standing::Whole)?;
        loose.settled.extend(self.ask_about_jutting(&mut regions, options)?);
        loose.settled.extend(loose.outside);
        Ok((regions, loose.settled))
    }

    fn joined(&mut self, tolerance: f64) -> (Vec<Ring<Origin>>, Vec<Stroke<Origin>>) {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for stroke in std::mem::take(&mut self.strokes) {
            groups.entry((stroke.origin.group, stroke.origin.layer.clone())).or_default().push(stroke);
        }
        let several = groups.len() > 1;
        let (rings, open): (Vec<_>, Vec<_>) = groups.into_values().map(|group| join(group, tolerance)).unzip();
        let open = open.into_iter().flatten().collect();
        let (across_groups, open) = if several { join(open, tolerance) } else { (Vec::new(), open) };
        (rings.into_iter().flatten().chain(across_groups).collect(), open)
    }
}

/// Sets aside the lines that lie on a piece, or are its seam allowance.
fn settle(loose: &mut Loose, regions: &Regions, options: &ImportOptions, budget: &Budget) -> Result<(), Error> {
    for stroke in std::mem::take(&mut loose.outside) {
        let is_held = regions.holding(&stroke.points)?.is_some();
        let is_settled = is_held || allowance::of_region(regions, &stroke.points, options, budget)?.is_some();
        if is_settled { &mut loose.settled } else { &mut loose.outside }.push(stroke);
    }
    Ok(())
}
