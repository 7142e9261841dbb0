//! Finds the pieces in a drawing that is only lines and text: a plain DXF or an SVG.

mod allowance;
mod gaps;
mod join;
mod layers;
mod origin;
mod regions;

use std::collections::BTreeMap;
use std::rc::Rc;

pub(super) use gaps::broken_rings;
pub(super) use join::{Ring, Stroke, join};
pub(super) use origin::Origin;

use super::draft::{Draft, lost};
use super::limits::{Budget, check_linework};
use super::loaded::{Notices, skip};
use super::{Skipped, lines};
use crate::geometry::{Point, signed_area};
use crate::model::{Control, Error, ImportOptions, Length, Notch, Segment, Warning, WarningKind, message};
use regions::{Region, Regions};

/// Something that tells of the piece on which it lies.
#[derive(Clone, Debug)]
pub(super) struct Note {
    pub at: Point,
    pub layer: Rc<str>,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    /// Read for `Key: value` lines alone.
    Keys(Rc<str>),
    /// Read for cutting instructions too, and as a name if there is no better.
    Words(Rc<str>),
    Grain(Segment),
    Fold(Segment),
    Notch,
}

/// A drawing in millimetres, with y up, and the record of reading it.
#[derive(Debug, Default)]
pub(super) struct Sketch {
    pub strokes: Vec<Stroke<Origin>>,
    pub notes: Vec<Note>,
    pub notices: Notices,
    pub skipped: Vec<Skipped>,
}

impl Sketch {
    /// Turns the strokes and notes into drafts.
    pub fn drafts(&mut self, options: &ImportOptions, budget: &Budget) -> Result<Vec<Draft>, Error> {
        let (rings, open) = self.joined(options.join_tolerance());
        let (mut regions, mut open) = sorted(rings, open, options, budget)?;
        let mut drafts: Vec<Draft> = regions.all.iter().map(|_| Draft::default()).collect();
        add_allowances(&mut regions, &mut open, &mut drafts, options, budget)?;

        let mut strays = Vec::new();
        for Stroke { points, .. } in open {
            match regions.holding(&points)? {
                Some(index) => drafts[index].marks.inner_lines.push(points),
                None => strays.push(points),
            }
        }
        self.note_strays(strays);
        self.note_duplicates(std::mem::take(&mut regions.duplicates));
        self.read_notes(&regions, &mut drafts)?;

        let mut found: Vec<(Region, Draft)> = regions.all.into_iter().zip(drafts).collect();
        found.sort_by_key(|(region, _)| region.ring.origin.rank);
        let finish = |(index, (region, draft))| self.finished(region, draft, index, options);
        Ok(found.into_iter().enumerate().filter_map(finish).collect())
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

    fn note_strays(&mut self, strays: Vec<Vec<Point>>) {
        if let Some(longest) = strays.iter().max_by(|a, b| lines::length(a).total_cmp(&lines::length(b))) {
            self.notices.warnings.push(WarningKind::Skipped.warning(message![
                format!("open lines outside every piece were skipped ({}); the longest is ", strays.len()),
                Length::mm(lines::length(longest)),
                format!(" and runs from {} to {}", lines::place(longest[0]), lines::place(longest[longest.len() - 1])),
            ]));
        }
        strays.into_iter().for_each(|line| skip(&mut self.skipped, "open line outside every piece", Some(line)));
    }

    fn note_duplicates(&mut self, duplicates: Vec<Vec<Point>>) {
        if let Some(first) = duplicates.first() {
            let (count, place) = (duplicates.len(), lines::place(first[0]));
            let text = format!("outlines drawn exactly over another were read once ({count}); the first is at {place}");
            self.notices.warnings.push(WarningKind::Skipped.warning(text));
        }
        duplicates.into_iter().for_each(|line| skip(&mut self.skipped, "outline drawn twice", Some(line)));
    }

    fn read_notes(&mut self, regions: &Regions, drafts: &mut [Draft]) -> Result<(), Error> {
        for Note { at, meaning, .. } in std::mem::take(&mut self.notes) {
            let is_key = matches!(&meaning, Meaning::Keys(text) if super::label::Label::default().read_key(text));
            let index = match &meaning {
                Meaning::Keys(_) if !is_key => None,
                Meaning::Words(_) => regions.holding(&[at])?,
                // The label of a narrow piece spills over its edge.
                _ => regions.holding(&[at])?.map_or_else(|| regions.nearest(at), |index| Ok(Some(index)))?,
            };
            let Some(draft) = index.map(|index| &mut drafts[index]) else {
                skip(&mut self.skipped, "text", None);
                continue;
            };
            match meaning {
                Meaning::Keys(text) => draft.label.read(&text),
                Meaning::Words(text) => {
                    draft.label.read(&text);
                }
                Meaning::Grain(line) => draft.marks.grain = draft.marks.grain.or(Some(line)),
                Meaning::Fold(line) => draft.marks.fold = draft.marks.fold.or(Some(line)),
                Meaning::Notch => draft.marks.notches.push(Notch { at, depth: None, direction_deg: None }),
            }
        }
        Ok(())
    }

    fn finished(&mut self, region: Region, mut draft: Draft, index: usize, options: &ImportOptions) -> Option<Draft> {
        let own_name = draft.label.name.clone().or(region.ring.origin.name.as_deref().map(str::to_owned));
        let unnamed = || draft.label.said().title.unwrap_or_else(|| format!("piece {}", index + 1));
        draft.name = own_name.unwrap_or_else(unnamed);
        if region.broken {
            self.notices.lost.push(lost(&draft.name, &draft.label, &region.ring.gap.error()));
            let inner = region.inner_rings.into_iter().map(|ring| lines::closed(ring.points));
            for line in [region.ring.points].into_iter().chain(inner).chain(draft.marks.inner_lines) {
                skip(&mut self.skipped, "line of a piece with a gap", Some(line));
            }
            return None;
        }
        draft.warnings.extend(region.ring.gap.warning());
        draft.warnings.extend(doubts(&region, options));
        let inner_rings = region.inner_rings.into_iter().map(|ring| ring.points);
        match options.holes {
            true => draft.marks.cut_outs.extend(inner_rings),
            false => draft.marks.inner_lines.extend(inner_rings.map(lines::closed)),
        }
        Some(Draft { ring: region.ring.points, ..draft })
    }
}

/// The regions, with the broken outlines among them so that their inner lines do not pass for pieces.
fn sorted<'a>(
    rings: Vec<Ring<Origin>>,
    open: Vec<Stroke<Origin>>,
    options: &ImportOptions,
    budget: &'a Budget,
) -> Result<(Regions<'a>, Vec<Stroke<Origin>>), Error> {
    check_linework(rings.len(), 0)?;
    let whole = || rings.iter().map(|ring| (ring.clone(), false));
    let regions = Regions::new(whole().collect(), options.holes, budget)?;
    let (mut held, mut outside) = (Vec::new(), Vec::new());
    for stroke in open {
        let middle = lines::point_along(&stroke.points, lines::length(&stroke.points) / 2.0);
        let holder = regions.holding(middle.as_slice())?;
        let is_allowance = holder.is_none() && allowance_for(&regions, &stroke.points, options, budget)?.is_some();
        if holder.is_some() || is_allowance { &mut held } else { &mut outside }.push(stroke);
    }
    check_linework(rings.len(), outside.len())?;
    let (broken, strays) = broken_rings(outside);
    held.extend(strays);
    if broken.is_empty() {
        return Ok((regions, held));
    }
    let all = whole().chain(broken.into_iter().map(|ring| (ring, true)));
    Ok((Regions::new(all.collect(), options.holes, budget)?, held))
}

/// The region that this line is an allowance of, and its outline with it.
fn allowance_for(
    regions: &Regions,
    line: &[Point],
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Option<(usize, Vec<Point>)>, Error> {
    for index in if line.len() > 2 { regions.near(lines::bounds(&line[..1]))? } else { Vec::new() } {
        let ring = &regions.all[index].ring.points;
        budget.compare(4 * ring.len())?;
        if let Some(extended) = allowance::extended(ring, line, options.join_tolerance()) {
            return Ok(Some((index, extended)));
        }
    }
    Ok(None)
}

fn add_allowances(
    regions: &mut Regions,
    open: &mut Vec<Stroke<Origin>>,
    drafts: &mut [Draft],
    options: &ImportOptions,
    budget: &Budget,
) -> Result<(), Error> {
    for stroke in std::mem::take(open) {
        let Some((index, extended)) = allowance_for(regions, &stroke.points, options, budget)? else {
            open.push(stroke);
            continue;
        };
        let (region, draft) = (&mut regions.all[index], &mut drafts[index]);
        region.bounds = lines::bounds(&extended);
        let seam = std::mem::replace(&mut region.ring.points, extended);
        if draft.marks.sew_lines.is_empty() {
            draft.marks.sew_lines.push(lines::closed(seam));
            draft.warnings.push(
                WarningKind::Assumed.warning("lines that leave its outline and come back were read as seam allowance"),
            );
        }
    }
    Ok(())
}

/// Readings of this outline that the drawing leaves open.
fn doubts(region: &Region, options: &ImportOptions) -> Vec<Warning> {
    let inner_area: f64 = region.inner_rings.iter().map(|ring| signed_area(&ring.points).abs()).sum();
    let is_rectangle = region.area > 0.999 * region.bounds.area();
    let is_frame = is_rectangle && !options.holes && region.inner_rings.len() > 1 && inner_area > 0.1 * region.area;
    let frame = is_frame.then(|| {
        let count = region.inner_rings.len();
        message![
            format!("the {count} closed lines in it were read as marks; "),
            "if it is a frame round the pieces, remove it or leave out its layer with ",
            Control::Layers,
        ]
    });
    let stacked = region.stacked_with.as_ref().map(|other| match (&region.ring.origin.layer, &other.layer) {
        (own, other) if own == other => "it lies mostly over another outline, and both were read as pieces".into(),
        (own, other) => message![
            format!("its outline on layer {own} is stacked with one on layer {other}; "),
            "if layers are sizes, choose one with ",
            Control::Layers,
        ],
    });
    let divided = region.ring.divided.then(|| "a line crosses it from edge to edge, and was read as a mark".into());
    [frame, stacked, divided].into_iter().flatten().map(|text| WarningKind::Doubtful.warning(text)).collect()
}
