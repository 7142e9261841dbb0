//! The copies on a traced marker, with their marks and names.

use std::collections::{BTreeMap, HashMap};

use super::outlines::{Outlines, Place};
use super::trace::{Path, Tool, Trace};
use super::{loops, marks, names};
use crate::geometry::{Bounds, Point, signed_area};
use crate::import::draft::Draft;
use crate::import::limits::{self, Budget};
use crate::import::linework::{Ring, Stroke, broken_rings, join};
use crate::import::loaded::{Notices, skip};
use crate::import::{Skipped, finished, lines, notches};
use crate::model::{DrillHole, Error, ImportOptions, LostPiece, WarningKind};

/// An open line that bends round more than this, in no piece, is taken for what is left of one.
const SMALLEST_LOST_MM2: f64 = 400.0;

#[derive(Clone, Copy, Debug)]
struct Origin {
    tool: Tool,
    group: usize,
    rank: usize,
}

/// The lines of a trace, joined.
pub(super) struct Linework {
    /// The largest first, without the frames.
    rings: Vec<Ring<Origin>>,
    open: Vec<Stroke<Origin>>,
    pub frame: Option<Bounds>,
}

/// A trace, read as a marker.
pub(super) struct Sorted {
    /// In the file's order.
    pub drafts: Vec<Draft>,
    pub notices: Notices,
    pub skipped: Vec<Skipped>,
}

impl Linework {
    pub fn of(paths: &[Path], stated_widths: &[f64], options: &ImportOptions) -> Result<Self, Error> {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (rank, &Path { ref points, tool, group }) in paths.iter().enumerate() {
            let strokes =
                loops::split(points).into_iter().map(|points| Stroke { points, origin: Origin { tool, group, rank } });
            groups.entry((group, tool)).or_default().extend(strokes);
        }
        let (mut rings, mut open) = (Vec::new(), Vec::new());
        for strokes in groups.into_values() {
            let (closed, rest) = join(strokes, options.join_tolerance());
            rings.extend(closed.into_iter().map(|ring| (signed_area(&ring.points).abs(), ring)));
            open.extend(rest);
        }
        open.sort_by_key(|stroke| stroke.origin.rank);
        limits::check_linework(rings.len(), 0)?;
        rings.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut rings: Vec<Ring<Origin>> = rings.into_iter().map(|(_, ring)| ring).collect();
        let frames = finished::frames(&rings.iter().map(|ring| &ring.points[..]).collect::<Vec<_>>(), stated_widths);
        let frame = rings.drain(..frames).next().map(|ring| lines::bounds(&ring.points));
        Ok(Self { rings, open, frame })
    }

    pub fn sorted(self, trace: &Trace, options: &ImportOptions, budget: &Budget) -> Result<Sorted, Error> {
        let extent = self.rings.iter().fold(Bounds::EMPTY, |extent, ring| extent.union(lines::bounds(&ring.points)));
        let has_knife = trace.paths.iter().any(|path| path.tool == Tool::Knife);
        let may_be_piece = |line: &[Point], origin: Origin| {
            let middle = lines::bounds(line).centre();
            (origin.tool == Tool::Knife) == has_knife
                && self.frame.is_none_or(|frame| frame.meets(Bounds { min: middle, max: middle }))
        };
        let mut outlines = Outlines::new(extent, self.rings.len(), budget);
        let (mut notices, mut skipped) = (trace.notices.clone(), trace.skipped.clone());
        let (mut origins, mut strays, mut doubles) = (Vec::new(), Vec::new(), 0);
        for Ring { points, origin, gap, divided } in self.rings {
            let may_be_piece = may_be_piece(&points, origin);
            match (
                outlines.add(points, origin.tool == Tool::Knife || options.holes, may_be_piece)?,
                outlines.drafts.last_mut(),
            ) {
                (Place::Piece, Some(draft)) => {
                    origins.push(origin);
                    finish_outline(draft, divided);
                    draft.warnings.extend(gap.warning());
                }
                (Place::DrawnTwice(line), _) => {
                    doubles += 1;
                    skip(&mut skipped, "outline drawn twice", Some(line));
                }
                (Place::Outside(line), _) => strays.push(line),
                _ => {}
            }
        }
        let mut unclosed = Vec::new();
        // The strokes of a label follow one another, so most lie in the clearing round an earlier one.
        let (mut last_holder, mut clearing) = (0, Bounds::EMPTY);
        for stroke in self.open {
            if stroke.origin.tool != Tool::Knife && clearing.union(lines::bounds(&stroke.points)) == clearing {
                outlines.drafts[last_holder].marks.inner_lines.push(stroke.points);
                continue;
            }
            match holder(&outlines, &stroke.points)? {
                Some(index) => {
                    (last_holder, clearing) = (index, outlines.clearing(index, stroke.points[0]));
                    let draft = &mut outlines.drafts[index];
                    budget.compare(4 * draft.ring.len())?;
                    marks::add_line(draft, stroke.points, stroke.origin.tool == Tool::Knife);
                }
                None if may_be_piece(&stroke.points, stroke.origin) => unclosed.push(stroke),
                None => strays.push(stroke.points),
            }
        }
        limits::check_linework(0, unclosed.len() + strays.len())?;
        strays.extend(note_lost(unclosed, &mut notices, &mut skipped));
        for (count, what) in [
            (doubles, "outlines drawn exactly over another were read once"),
            (strays.len(), "lines outside every piece were skipped"),
        ] {
            notices.warnings.extend((count > 0).then(|| WarningKind::Skipped.warning(format!("{what} ({count})"))));
        }
        strays.into_iter().for_each(|line| skip(&mut skipped, "line outside every piece", Some(line)));

        let drafts = labelled(outlines, &origins, trace, &mut skipped)?;
        Ok(Sorted { drafts, notices, skipped })
    }
}

fn finish_outline(draft: &mut Draft, divided: bool) {
    let slits = loops::take_slits(&mut draft.ring);
    draft.marks.notches.extend(slits.iter().map(|slit| notches::drawn(slit, &[])));
    if divided {
        let text = "a line crosses it from edge to edge, so it may be several pieces that share a cut";
        draft.warnings.push(WarningKind::Doubtful.warning(text));
    }
}

/// The piece that an open line lies on. One that mostly runs outside that piece lies on none.
fn holder(outlines: &Outlines, line: &[Point]) -> Result<Option<usize>, Error> {
    let holders: Vec<Option<usize>> = marks::probes(line).map(|at| outlines.holding(at)).collect::<Result<_, _>>()?;
    let holds_most = |index: &usize| 2 * holders.iter().filter(|it| **it == Some(*index)).count() > holders.len();
    Ok(holders.iter().flatten().copied().find(holds_most))
}

/// Reports the lines that are outlines with a gap as lost pieces, and returns the others.
fn note_lost(unclosed: Vec<Stroke<Origin>>, notices: &mut Notices, skipped: &mut Vec<Skipped>) -> Vec<Vec<Point>> {
    let (mut broken, rest) = broken_rings(unclosed);
    let (bent, strays): (Vec<_>, Vec<_>) =
        rest.into_iter().partition(|it| signed_area(&it.points).abs() > SMALLEST_LOST_MM2);
    broken.extend(bent.into_iter().map(Stroke::into_ring));
    for ring in broken {
        let name = format!("outline at {}", lines::place(lines::bounds(&ring.points).centre()));
        notices.lost.push(LostPiece::new(&name, &ring.gap.error()));
        skip(skipped, "line of a piece with a gap", Some(ring.points));
    }
    strays.into_iter().map(|stroke| stroke.points).collect()
}

/// The drafts in the file's order, with their drill holes, grains and names.
fn labelled(
    mut outlines: Outlines,
    origins: &[Origin],
    trace: &Trace,
    skipped: &mut Vec<Skipped>,
) -> Result<Vec<Draft>, Error> {
    for &at in &trace.drill_holes {
        match outlines.holding(at)? {
            Some(index) => outlines.drafts[index].marks.drill_holes.push(DrillHole { at, diameter: None }),
            None => skip(skipped, "drill hole outside every piece", None),
        }
    }
    for &grain in &trace.grains {
        match outlines.holding((grain.from + grain.to) / 2.0)? {
            Some(index) => outlines.drafts[index].marks.grain = Some(grain),
            None => skip(skipped, "line outside every piece", Some(vec![grain.from, grain.to])),
        }
    }
    // The label of a narrow piece may start on its neighbour, so the file's own grouping counts first.
    let mut by_group: HashMap<usize, Option<usize>> = HashMap::new();
    for (index, origin) in origins.iter().enumerate().filter(|(_, origin)| origin.group > 0) {
        by_group.entry(origin.group).and_modify(|only| *only = None).or_insert(Some(index));
    }
    let mut texts = vec![Vec::new(); origins.len()];
    for text in &trace.texts {
        let Some(at) = text.at else { continue };
        match by_group.get(&text.group).copied().flatten().or(outlines.holding(at)?) {
            Some(index) => texts[index].push(text.words.as_str()),
            None => skip(skipped, "text", None),
        }
    }
    let mut copies: Vec<_> = origins.iter().zip(outlines.drafts.into_iter().zip(texts)).collect();
    copies.sort_by_key(|(origin, _)| origin.rank);
    let (mut drafts, texts): (Vec<Draft>, Vec<_>) = copies.into_iter().map(|(_, copy)| copy).unzip();
    drafts.iter_mut().filter(|draft| draft.marks.grain.is_none()).for_each(marks::take_grain);
    names::name(&mut drafts, texts);
    Ok(drafts)
}
