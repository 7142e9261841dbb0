//! Finds the pieces in a drawing that is only lines and text, such as a plain DXF or an SVG.

mod allowance;
mod arrangement;
mod arrows;
mod captions;
mod crossings;
mod divided;
mod figure;
mod frames;
mod gaps;
mod grids;
mod inset;
mod join;
mod layers;
mod lettering;
mod notes;
mod origin;
mod outlines;
mod picked;
mod ranks;
mod recovery;
mod regions;
mod sketch;
mod stacks;
mod test_square;

use std::collections::BTreeSet;

pub(super) use captions::names_a_test_line;
pub(super) use gaps::broken_rings;
pub(super) use join::{Ring, Stroke, join};
pub(super) use layers::SUBLAYER;
pub(super) use origin::Origin;
pub(super) use sketch::{Meaning, Note, Sketch};

use super::draft::{Draft, lost};
use super::label::{Sense, says};
use super::limits::Budget;
use super::lines;
use crate::geometry::Point;
use crate::model::{Error, ImportOptions, Length, WarningKind, message};
use regions::{Region, Regions, Standing};

impl Sketch {
    /// Turns the strokes and notes into drafts.
    pub fn drafts(&mut self, options: &ImportOptions, budget: &Budget) -> Result<Vec<Draft>, Error> {
        let drafts = self.drafts_of_part(options, budget)?;
        self.check_places(options)?;
        Ok(drafts)
    }

    /// The same for one of several parts of a drawing, after which [`Self::check_places`] is due.
    pub fn drafts_of_part(&mut self, options: &ImportOptions, budget: &Budget) -> Result<Vec<Draft>, Error> {
        let layers: BTreeSet<_> = self.strokes.iter().map(|stroke| stroke.origin.layer.clone()).collect();
        let fold_layers: BTreeSet<_> =
            layers.iter().filter(|it| says(it, Sense::Fold) || says(it, Sense::OnFold)).collect();
        let (mut regions, mut open) = self.outlines(options, budget)?;
        self.ask_about_insets(&mut regions, options, budget)?;
        let mut drafts: Vec<Draft> = regions.all.iter().map(|_| Draft::default()).collect();
        add_allowances(&mut regions, &mut open, &mut drafts, options, budget)?;

        let (mut strays, mut folds) = (Vec::new(), Vec::new());
        for Stroke { points, origin } in open {
            let Some(index) = regions.holding(&points)? else {
                strays.push(points);
                continue;
            };
            folds.extend(fold_layers.contains(&origin.layer).then(|| (index, points.clone())));
            drafts[index].marks.inner_lines.push(points);
        }
        self.note_strays(strays);
        self.note_duplicates(std::mem::take(&mut regions.duplicates));
        self.read_notes(&regions, &mut drafts, options, budget)?;
        for (index, line) in folds {
            budget.compare(3 * regions.all[index].ring.points.len() + 100 * drafts[index].label.lines.len())?;
            notes::take_fold(&mut drafts[index], &line, &regions.all[index].ring.points);
        }

        let mut found: Vec<(Region, Draft)> = regions.all.into_iter().zip(drafts).collect();
        self.drop_lettering(&mut found, options);
        self.ask_about_stacks(&mut found, &layers, options, budget)?;
        found.sort_by_key(|(region, _)| region.ring.origin.rank);
        let finish = |(index, (region, draft))| self.finished(region, draft, index, options);
        Ok(found.into_iter().enumerate().filter_map(finish).collect())
    }

    fn note_strays(&mut self, strays: Vec<Vec<Point>>) {
        if let Some(longest) = strays.iter().max_by(|a, b| lines::length(a).total_cmp(&lines::length(b))) {
            self.inform(message![
                format!("open lines outside every piece were skipped ({}); the longest is ", strays.len()),
                Length::mm(lines::length(longest)),
                format!(" and runs from {} to {}", lines::place(longest[0]), lines::place(longest[longest.len() - 1])),
            ]);
        }
        self.skip_all("open line outside every piece", strays);
    }

    fn note_duplicates(&mut self, duplicates: Vec<Vec<Point>>) {
        if let Some(first) = duplicates.first() {
            let (count, place) = (duplicates.len(), lines::place(first[0]));
            let text = format!("outlines drawn exactly over another were read once ({count}); the first is at {place}");
            self.inform(text);
        }
        self.skip_all("outline drawn twice", duplicates);
    }

    fn finished(&mut self, region: Region, mut draft: Draft, index: usize, options: &ImportOptions) -> Option<Draft> {
        let own_name = draft.label.name.clone().or(region.ring.origin.name.as_deref().map(str::to_owned));
        let unnamed = || draft.label.said().title.unwrap_or_else(|| format!("piece {}", index + 1));
        draft.name = own_name.unwrap_or_else(unnamed);
        if region.standing == Standing::Broken {
            self.notices.lost.push(lost(&draft.name, &draft.label, &region.ring.gap.error()));
            let inner = region.inner_rings.into_iter().map(|ring| lines::closed(ring.points));
            let lines = [region.ring.points].into_iter().chain(inner).chain(draft.marks.inner_lines);
            self.skip_all("line of a piece with a gap", lines);
            return None;
        }
        draft.warnings.extend(region.ring.gap.warning());
        let inner_rings = region.inner_rings.into_iter().map(|ring| ring.points);
        match options.holes {
            true => draft.marks.cut_outs.extend(inner_rings),
            false => draft.marks.inner_lines.extend(inner_rings.map(lines::closed)),
        }
        Some(Draft { ring: region.ring.points, ..draft })
    }
}

fn add_allowances(
    regions: &mut Regions,
    open: &mut Vec<Stroke<Origin>>,
    drafts: &mut [Draft],
    options: &ImportOptions,
    budget: &Budget,
) -> Result<(), Error> {
    for stroke in std::mem::take(open) {
        let Some((index, extended)) = allowance::of_region(regions, &stroke.points, options, budget)? else {
            open.push(stroke);
            continue;
        };
        let (region, draft) = (&mut regions.all[index], &mut drafts[index]);
        region.bounds = lines::bounds(&extended);
        let seam = std::mem::replace(&mut region.ring.points, extended);
        if draft.marks.sew_lines.is_empty() {
            draft.marks.sew_lines.push(lines::closed(seam));
            draft.warnings.push(
                WarningKind::Noted.warning("lines that leave its outline and come back were read as seam allowance"),
            );
        }
    }
    Ok(())
}
