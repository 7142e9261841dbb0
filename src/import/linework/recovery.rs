//! Outlines that do not close end to end: lines that overshoot, share a neighbour's edge, or leave a side open.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::arrangement::{Arrangement, Circuit};
use super::figure::{area, span};
use super::join::{Gap, Ring, Stroke};
use super::origin::Origin;
use super::regions::Regions;
use super::sketch::Sketch;
use crate::geometry::{Outline, Point, norm, point, ring_contains};
use crate::import::asking::ask;
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Error, ImportOptions, Question, QuestionKind};

/// Lines that enclose less have only happened to cross.
const SMALLEST_PIECE_MM2: f64 = 400.0;
/// A line may run on outside an outline by this share of the outline's length.
const LONGEST_OVERSHOOT: f64 = 0.1;
const SMALLEST_OPEN_SPAN_MM: f64 = 80.0;

/// The open lines of a drawing, while its outlines are being found.
#[derive(Default)]
pub(super) struct Loose {
    /// Those outside every outline, which may yet make one.
    pub outside: Vec<Stroke<Origin>>,
    pub settled: Vec<Stroke<Origin>>,
}

impl Sketch {
    /// The outlines that lines make if they are trimmed where they cross, first within each group and layer.
    pub(super) fn trim_overshoots(
        &mut self,
        loose: &mut Loose,
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<Vec<Ring<Origin>>, Error> {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for stroke in std::mem::take(&mut loose.outside) {
            groups.entry((stroke.origin.group, stroke.origin.layer.clone())).or_default().push(stroke);
        }
        let (several, mut rings) = (groups.len() > 1, Vec::new());
        for mut group in groups.into_values() {
            rings.extend(trimmed(&mut group, &mut loose.settled, options, budget)?);
            loose.outside.extend(group);
        }
        if several {
            rings.extend(trimmed(&mut loose.outside, &mut loose.settled, options, budget)?);
        }
        if !rings.is_empty() {
            self.inform(format!("outlines whose lines cross or overshoot were trimmed ({})", rings.len()));
        }
        Ok(rings)
    }

    /// The regions that open lines enclose together with the edges of other pieces.
    pub(super) fn close_against_neighbours(
        &mut self,
        loose: &mut Loose,
        regions: &Regions,
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<Vec<Ring<Origin>>, Error> {
        let mut touched = BTreeSet::new();
        for end in loose.outside.iter().flat_map(|stroke| [stroke.points[0], stroke.points[stroke.points.len() - 1]]) {
            touched.extend(regions.near(lines::bounds(&[end]).grown(options.join_tolerance()))?);
        }
        if touched.is_empty() {
            return Ok(Vec::new());
        }
        let edges: Vec<_> = touched.into_iter().map(|it| lines::closed(regions.all[it].ring.points.clone())).collect();
        let all: Vec<&[Point]> =
            edges.iter().chain(loose.outside.iter().map(|it| &it.points)).map(Vec::as_slice).collect();
        let arrangement = Arrangement::new(&all, options.join_tolerance(), budget)?;

        let mut bounding: HashMap<usize, f64> = HashMap::new();
        for index in arrangement.faces.iter().flat_map(|face| &face.stretches).collect::<HashSet<_>>() {
            let stretch = arrangement.stretches[*index];
            *bounding.entry(stretch.line).or_default() += norm(stretch.to - stretch.from);
        }
        let (mut faces, mut rings) = (Vec::new(), Vec::new());
        for face in arrangement.faces.iter().filter(|face| area(&face.points) >= SMALLEST_PIECE_MM2) {
            let own: Vec<usize> = arrangement.lines_of(face).into_iter().filter(|&line| line >= edges.len()).collect();
            let own_stretches =
                face.stretches.iter().map(|&it| arrangement.stretches[it]).filter(|it| it.line >= edges.len());
            let own_length: f64 = own_stretches.map(|stretch| norm(stretch.to - stretch.from)).sum();
            budget.compare(own.iter().map(|&line| all[line].len()).sum())?;
            let is_spent =
                |line: &usize| bounding.get(line).is_some_and(|&used| used >= 0.8 * lines::length(all[*line]));
            if own_length >= 0.25 * face.length()
                && own.iter().all(is_spent)
                && regions.holding(&inside(face))?.is_none()
            {
                rings.extend(own.first().map(|line| face.ring(loose.outside[line - edges.len()].origin.clone())));
                faces.push(face);
            }
        }
        let mut question =
            Question::new(QuestionKind::Neighbour, "some lines close only along the edge of another piece")
                .answered("pieces", "They are pieces that share a cut line")
                .answered("skip", "They are no pieces");
        question.lines = rings.iter().map(|ring| lines::closed(ring.points.clone())).collect();
        if rings.is_empty() {
            return Ok(rings);
        }
        if ask(&mut self.notices.questions, question.clone(), options) == "skip" {
            self.skip_all("line beside a piece", question.lines);
            rings.clear();
        }
        loose.settled.extend(arrangement.use_up(&faces, &mut loose.outside, edges.len()));
        Ok(rings)
    }

    /// Asks about the large open lines that would be outlines with one more straight side.
    pub(super) fn close_open_sides(
        &mut self,
        loose: &mut Loose,
        regions: &Regions,
        options: &ImportOptions,
    ) -> Result<Vec<Ring<Origin>>, Error> {
        let largest = regions.all.iter().map(|region| norm(region.bounds.size())).fold(0.0, f64::max);
        let least_span = if largest > 0.0 { SMALLEST_OPEN_SPAN_MM.min(largest / 2.0) } else { SMALLEST_OPEN_SPAN_MM };
        let is_large = |stroke: &mut Stroke<Origin>| {
            span(&stroke.points) >= least_span && area(&stroke.points) >= 0.01 * lines::length(&stroke.points).powi(2)
        };
        let large: Vec<_> = loose.outside.extract_if(.., is_large).collect();
        if large.is_empty() {
            return Ok(Vec::new());
        }
        let mut surrounds_outline = false;
        for Stroke { points, .. } in &large {
            let is_within =
                |index: usize| regions.all[index].ring.points.iter().take(8).all(|&at| ring_contains(points, at));
            surrounds_outline |= regions.near(lines::bounds(points))?.into_iter().take(8).any(is_within);
        }
        let mut question = Question::new(
            QuestionKind::Outline,
            "a large open line is in no piece, and may be an outline that lacks a side",
        )
        .answered("skip", "It is no piece")
        .answered("close", "Close it with a straight edge");
        if (surrounds_outline || regions.all.is_empty())
            && large.iter().all(|stroke| Outline::new(stroke.points.clone()).is_ok())
        {
            question.answers.reverse();
        }
        question.lines = large.iter().map(|stroke| stroke.points.clone()).collect();
        if ask(&mut self.notices.questions, question, options) == "skip" {
            self.skip_all("large open line", large.into_iter().map(|stroke| stroke.points));
            return Ok(Vec::new());
        }
        Ok(large.into_iter().map(|stroke| Ring { gap: Gap::default(), ..stroke.into_ring() }).collect())
    }
}

fn trimmed(
    open: &mut Vec<Stroke<Origin>>,
    rest: &mut Vec<Stroke<Origin>>,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Vec<Ring<Origin>>, Error> {
    let all: Vec<&[Point]> = open.iter().map(|stroke| stroke.points.as_slice()).collect();
    let arrangement = Arrangement::new(&all, options.join_tolerance(), budget)?;
    let mut by_line = vec![Vec::new(); all.len()];
    arrangement.stretches.iter().enumerate().for_each(|(index, stretch)| by_line[stretch.line].push(index));

    let (mut hulls, mut rings) = (Vec::new(), Vec::new());
    for hull in arrangement.hulls.iter().filter(|hull| area(&hull.points) >= SMALLEST_PIECE_MM2) {
        let (lines, own): (_, HashSet<usize>) = (arrangement.lines_of(hull), hull.stretches.iter().copied().collect());
        let mut longest: f64 = 0.0;
        for &line in &lines {
            let others: Vec<_> =
                by_line[line].iter().filter(|it| !own.contains(it)).map(|&it| arrangement.stretches[it]).collect();
            budget.compare(by_line[line].len() + others.len() * hull.points.len())?;
            let outside = others.iter().filter(|it| !ring_contains(&hull.points, (it.from + it.to) / 2.0));
            longest = longest.max(outside.map(|stretch| norm(stretch.to - stretch.from)).sum());
        }
        if longest <= LONGEST_OVERSHOOT * hull.length() {
            rings.push(Ring { divided: true, ..hull.ring(open[lines[0]].origin.clone()) });
            hulls.push(hull);
        }
    }
    rest.extend(arrangement.use_up(&hulls, open, 0));
    Ok(rings)
}

/// A point of the face, midway across it.
fn inside(face: &Circuit) -> Vec<Point> {
    let centre = lines::bounds(&face.points).centre();
    let mut places: Vec<Point> = lines::crossings(&face.points, centre, point(1.0, 0.0)).collect();
    places.sort_by(|a, b| a.x.total_cmp(&b.x));
    places.first_chunk().map(|&[from, to]| (from + to) / 2.0).into_iter().collect()
}
