//! The path of a cutter's head over a marker, in millimetres: in which order it labels, drills and cuts.

mod route;
mod shared_lines;
mod strokes;
#[cfg(test)]
mod tests;

use super::Machine;
use super::drawing::{Drawing, DrawnPiece};
use super::machine::LabelDialect;
use crate::geometry::{Point, nearest_on_segment, norm, ring_contains, ring_edges};
use route::route;
use shared_lines::leave_shared_lines;
use strokes::{Stroke, Strokes};

/// A label lies this far inside its piece where there is room, and otherwise as near to the first cut as it can.
const LABEL_CLEARANCE_MM: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// What follows is of the drawing's piece with this index.
    Piece(usize),
    /// These go to the point with the knife raised.
    Travel(Point),
    Label(Point),
    /// With the hole's diameter, if it has one.
    Drill(Point, Option<f64>),
    Cut(Point),
    /// Cuts a notch to this point, and comes back raised.
    Slit(Point),
}

/// A straight move of the head.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub from: Point,
    pub to: Point,
    pub cuts: bool,
    /// From the path's start to this move's end.
    pub ends_at_seconds: f64,
}

/// Goes along the marker in stretches. In each it takes the small pieces first, while the cloth around them is whole,
/// and in each piece the outline last.
pub(crate) fn knife_path(drawing: &Drawing, machine: &Machine) -> Vec<Step> {
    let visits = route(&drawing.pieces);
    let mut all: Vec<Strokes> = visits.iter().map(|visit| Strokes::of(&drawing.pieces[visit.piece])).collect();
    if machine.cuts_shared_lines_once {
        leave_shared_lines(&mut all);
    }
    let (mut steps, mut head) = (Vec::new(), Point::zero());
    for (rank, strokes) in all.into_iter().enumerate() {
        let (piece, onward) = (visits[rank].piece, visits.get(rank + 1).map(|next| next.start));
        let first_step = steps.len() + 1;
        steps.push(Step::Piece(piece));
        let outline = strokes.outline_runs();
        for (tier, onward) in [(strokes.drills, None), (strokes.inner, None), (outline, onward)] {
            follow(tier, &mut head, onward, &mut steps);
        }
        if machine.labels != LabelDialect::None
            && let Some(&(Step::Travel(start) | Step::Drill(start, _))) = steps.get(first_step)
        {
            steps.insert(first_step, Step::Label(label_place(&drawing.pieces[piece], start)));
        }
    }
    steps
}

/// Takes the nearest stroke each time. The last begins where that also leaves least travel to `onward`.
fn follow(mut strokes: Vec<Stroke>, head: &mut Point, onward: Option<Point>, steps: &mut Vec<Step>) {
    while !strokes.is_empty() {
        let onward = onward.filter(|_| strokes.len() == 1);
        let travel = |[start, end]: [Point; 2]| norm(start - *head) + onward.map_or(0.0, |next| norm(next - end));
        let ways = strokes.iter().enumerate().flat_map(|(index, stroke)| stroke.ways().map(move |way| (index, way)));
        let best = ways.min_by(|(_, a), (_, b)| travel(a.ends).total_cmp(&travel(b.ends)));
        let Some((index, way)) = best else { return };
        strokes.swap_remove(index).add_steps(way.first, steps);
        *head = way.ends[1];
    }
}

/// A trip to the middle of every piece would double the head's travel.
fn label_place(piece: &DrawnPiece, start: Point) -> Point {
    let (middle, rings) =
        (piece.label.centre, || std::iter::once(&piece.outline).chain(&piece.holes).chain(&piece.cut_outs));
    let is_clear = |at: &Point| {
        let mut edges = rings().flat_map(|ring| ring_edges(ring));
        rings().filter(|ring| ring_contains(ring, *at)).count() == 1
            && edges.all(|(from, to)| norm(nearest_on_segment(*at, from, to) - *at) >= LABEL_CLEARANCE_MM)
    };
    let distance = norm(middle - start);
    let ways = (1..30).map(|step| LABEL_CLEARANCE_MM * 1.2_f64.powi(step)).take_while(|&way| way < distance);
    ways.map(|way| start + (middle - start) * (way / distance)).find(is_clear).unwrap_or(middle)
}

/// From the marker's corner.
pub(crate) fn moves(steps: &[Step], machine: &Machine) -> Vec<Move> {
    let (mut moves, mut head, mut seconds) = (Vec::<Move>::new(), Point::zero(), 0.0);
    for &step in steps {
        let is_down = moves.last().is_some_and(|last| last.cuts);
        let (legs, plunges): (&[(Point, bool)], bool) = match step {
            Step::Piece(_) => (&[], false),
            Step::Travel(to) => (&[(to, false)], false),
            Step::Label(to) | Step::Drill(to, _) => (&[(to, false)], true),
            Step::Cut(to) => (&[(to, true)], !is_down),
            Step::Slit(tip) => (&[(tip, true), (head, false)], !is_down),
        };
        seconds += if plunges { machine.seconds_a_plunge } else { 0.0 };
        for &(to, cuts) in legs {
            let metres_a_minute = if cuts { machine.cutting_speed } else { machine.travel_speed };
            seconds += norm(to - head) / 1000.0 / metres_a_minute * 60.0;
            moves.push(Move { from: std::mem::replace(&mut head, to), to, cuts, ends_at_seconds: seconds });
        }
    }
    moves
}

/// The millimetres that are cut, and those travelled with the knife raised.
pub(crate) fn cut_and_travel(moves: &[Move]) -> [f64; 2] {
    [true, false].map(|cuts| moves.iter().filter(|it| it.cuts == cuts).map(|it| norm(it.to - it.from)).sum())
}
