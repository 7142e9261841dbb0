//! What a cutter does to one piece, with the notches worked into its outline.

use super::step::Step;
use crate::export::drawing::DrawnPiece;
use crate::export::notch::DrawnNotch;
use crate::geometry::{Point, add_corner, dot, nearest_on_segment, norm, point, ring_edges};
use crate::model::{DrillHole, NotchKind};

/// A notch that begins farther from the outline is cut on its own.
const ON_EDGE_MM: f64 = 0.5;
/// Points this near each other are one.
const SAME_MM: f64 = 1e-3;

/// A corner of a line, or a place on it where a slit begins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub at: Point,
    pub slit_to: Option<Point>,
    /// Whether the edge from here to the next stop is cut.
    pub is_cut: bool,
}

pub(super) enum Stroke {
    Drill(DrillHole),
    Open(Vec<Stop>),
    Ring(Vec<Stop>),
}

/// One way to make a stroke.
#[derive(Clone, Copy)]
pub(super) struct Way {
    /// The index of the stop at which it begins.
    pub first: usize,
    /// Where it begins and ends.
    pub ends: [Point; 2],
}

pub(super) struct Strokes {
    pub drills: Vec<Stroke>,
    pub inner: Vec<Stroke>,
    /// A ring.
    pub outline: Vec<Stop>,
}

impl Stop {
    pub fn plain(at: Point) -> Self {
        Self { at, slit_to: None, is_cut: true }
    }
}

fn plain(points: &[Point]) -> Vec<Stop> {
    points.iter().copied().map(Stop::plain).collect()
}

impl Stroke {
    pub fn ways(&self) -> impl Iterator<Item = Way> + use<> {
        let ways = match self {
            Self::Drill(hole) => vec![Way { first: 0, ends: [hole.at; 2] }],
            Self::Ring(stops) => {
                stops.iter().enumerate().map(|(first, stop)| Way { first, ends: [stop.at; 2] }).collect()
            }
            Self::Open(stops) => {
                let (last, start) = (stops.len() - 1, stops[0].at);
                vec![
                    Way { first: 0, ends: [start, stops[last].at] },
                    Way { first: last, ends: [stops[last].at, start] },
                ]
            }
        };
        ways.into_iter()
    }

    pub fn add_steps(self, first: usize, steps: &mut Vec<Step>) {
        let stops = match self {
            Self::Drill(hole) => return steps.push(Step::Drill(hole.at, hole.diameter)),
            Self::Open(stops) if first == 0 => stops,
            Self::Open(stops) => stops.into_iter().rev().collect(),
            Self::Ring(mut stops) => {
                stops.rotate_left(first);
                stops.push(Stop::plain(stops[0].at));
                stops
            }
        };
        for (index, stop) in stops.iter().enumerate() {
            if index == 0 {
                steps.push(Step::Travel(stop.at));
            } else if norm(stop.at - stops[index - 1].at) > SAME_MM {
                steps.push(Step::Cut(stop.at));
            }
            steps.extend(stop.slit_to.map(Step::Slit));
        }
    }
}

impl Strokes {
    /// The outline gets a stop at `start`, so that it may begin there.
    pub fn of(piece: &DrawnPiece, start: Point) -> Self {
        let mut ring = piece.outline.clone();
        add_corner(&mut ring, start, SAME_MM);
        let (mut outline, loose_notches) = notched(&ring, &piece.notches);
        let is_on_fold = |stop: Stop| piece.fold.is_some_and(|fold| (stop.at.y - fold).abs() < SAME_MM);
        for index in 0..outline.len() {
            outline[index].is_cut = !(is_on_fold(outline[index]) && is_on_fold(outline[(index + 1) % outline.len()]));
        }
        let rings = piece.holes.iter().chain(&piece.cut_outs).filter(|ring| ring.len() > 1);
        let lines = piece.open_cuts.iter().chain(&loose_notches).filter(|line| line.len() > 1);
        Self {
            drills: piece.drill_holes.iter().copied().map(Stroke::Drill).collect(),
            inner: rings
                .map(|ring| Stroke::Ring(plain(ring)))
                .chain(lines.map(|line| Stroke::Open(plain(line))))
                .collect(),
            outline,
        }
    }

    /// The whole ring, or else its stretches that are cut, and its slits between those.
    pub fn outline_runs(&self) -> Vec<Stroke> {
        let mut stops = self.outline.clone();
        let Some(gap) = stops.iter().position(|stop| !stop.is_cut) else { return vec![Stroke::Ring(stops)] };
        stops.rotate_left(gap + 1);
        let runs = stops.split_inclusive(|stop| !stop.is_cut).filter(|run| run.len() > 1 || run[0].slit_to.is_some());
        runs.map(|run| Stroke::Open(run.to_vec())).collect()
    }
}

/// A ring, measured along its edges from its first corner.
struct Perimeter<'a> {
    ring: &'a [Point],
    /// To each corner, and then all round.
    distances: Vec<f64>,
}

impl<'a> Perimeter<'a> {
    fn new(ring: &'a [Point]) -> Self {
        let mut distances = vec![0.0];
        for (from, to) in ring_edges(ring) {
            distances.push(distances[distances.len() - 1] + norm(to - from));
        }
        Self { ring, distances }
    }

    fn length(&self) -> f64 {
        self.distances[self.ring.len()]
    }

    fn point_at(&self, along: f64) -> Point {
        let along = along.rem_euclid(self.length());
        let edge = (self.distances.partition_point(|&distance| distance <= along) - 1).min(self.ring.len() - 1);
        let (from, to) = (self.ring[edge], self.ring[(edge + 1) % self.ring.len()]);
        from + (to - from) * ((along - self.distances[edge]) / norm(to - from).max(f64::MIN_POSITIVE))
    }

    /// How far along it this point lies, if it lies on it.
    fn place_of(&self, at: Point) -> Option<f64> {
        let feet = ring_edges(self.ring).zip(&self.distances).map(|((from, to), before)| {
            let foot = nearest_on_segment(at, from, to);
            (norm(foot - at), before + norm(foot - from))
        });
        feet.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(away, _)| *away <= ON_EDGE_MM).map(|(_, along)| along)
    }
}

/// The stretch of an outline that a notch takes, and what the knife follows instead. A slit's has no length.
struct Mouth {
    start: f64,
    length: f64,
    stops: Vec<Stop>,
}

/// The counter-clockwise ring with its notches, and the lines of those that cannot be part of it.
fn notched(ring: &[Point], notches: &[DrawnNotch]) -> (Vec<Stop>, Vec<Vec<Point>>) {
    let (perimeter, mut mouths, mut loose) = (Perimeter::new(ring), Vec::<Mouth>::new(), Vec::new());
    let is_within = |mouth: &Mouth, along: f64| {
        (SAME_MM..mouth.length - SAME_MM).contains(&(along - mouth.start).rem_euclid(perimeter.length()))
    };
    for (index, notch) in notches.iter().enumerate() {
        let (line, is_same) = (notch.line(), |(a, b): (Point, Point)| norm(a - b) < 10.0 * SAME_MM);
        if notches[..index].iter().any(|it| it.kind == notch.kind && it.slit.into_iter().zip(notch.slit).all(is_same)) {
            continue;
        }
        let overlaps = |one: &Mouth, other: &Mouth| {
            is_within(one, other.start)
                || is_within(other, one.start)
                || is_within(one, other.start + other.length / 2.0)
        };
        match mouth_of(notch, &line, &perimeter).filter(|own| mouths.iter().all(|other| !overlaps(own, other))) {
            Some(mouth) => {
                loose.extend((notch.kind == NotchKind::T).then(|| line[2..].to_vec()));
                mouths.push(mouth);
            }
            None => loose.push(line),
        }
    }
    let corners =
        ring.iter().zip(&perimeter.distances).filter(|(_, along)| mouths.iter().all(|it| !is_within(it, **along)));
    let mut parts = Vec::from_iter(corners.map(|(&at, &start)| Mouth { start, length: 0.0, stops: plain(&[at]) }));
    parts.append(&mut mouths);
    let middle = |part: &Mouth| (part.start + part.length / 2.0).rem_euclid(perimeter.length());
    parts.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
    (parts.into_iter().flat_map(|part| part.stops).collect(), loose)
}

fn mouth_of(notch: &DrawnNotch, line: &[Point], perimeter: &Perimeter) -> Option<Mouth> {
    let ([edge, tip], mut line) = (notch.slit, line.to_vec());
    let along = perimeter.place_of(edge).filter(|_| notch.width < perimeter.length() / 4.0 && tip != edge)?;
    if matches!(notch.kind, NotchKind::Slit | NotchKind::T) {
        let stop = Stop { slit_to: Some(tip), ..Stop::plain(perimeter.point_at(along)) };
        return Some(Mouth { start: along, length: 0.0, stops: vec![stop] });
    }
    let inward = (tip - edge) / norm(tip - edge);
    let offset = |end: Point| dot(end - edge, point(inward.y, -inward.x));
    let last = line.len() - 1;
    if offset(line[0]) > offset(line[last]) {
        line.reverse();
    }
    let (start, end) = (along + offset(line[0]), along + offset(line[last]));
    // Its sides end on the outline, also where that is curved or the notch is aslant.
    (line[0], line[last]) = (perimeter.point_at(start), perimeter.point_at(end));
    Some(Mouth { start, length: end - start, stops: plain(&line) })
}
