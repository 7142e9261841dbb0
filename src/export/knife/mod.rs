//! The path of a cutter's head over a marker, in millimetres: in which order it labels, drills and cuts.

mod route;
mod shared_lines;
mod starts;
mod step;
mod strokes;
#[cfg(test)]
mod tests;

use super::Machine;
use super::drawing::Drawing;
use super::machine::LabelDialect;
use crate::geometry::{Point, norm};
use route::route;
use shared_lines::leave_shared_lines;
pub(crate) use step::Step;
use strokes::{Stroke, Strokes};

/// A straight move of the head.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub from: Point,
    pub to: Point,
    pub cuts: bool,
    /// From the path's start to this move's end.
    pub ends_at_seconds: f64,
}

/// Sweeps along the marker, takes each small piece while the cloth around it is whole, and in each piece the outline last.
pub(crate) fn knife_path(drawing: &Drawing, machine: &Machine) -> Vec<Step> {
    let label_inset = (machine.labels != LabelDialect::None).then_some(machine.label_inset_mm);
    let visits = route(&drawing.pieces, label_inset);
    let mut all = Vec::from_iter(visits.iter().map(|visit| Strokes::of(&drawing.pieces[visit.piece], visit.start.at)));
    if machine.cuts_shared_lines_once {
        leave_shared_lines(&mut all);
    }
    let (mut steps, mut head) = (Vec::new(), Point::zero());
    for (rank, strokes) in all.into_iter().enumerate() {
        steps.push(Step::Piece(visits[rank].piece));
        if label_inset.is_some() {
            head = visits[rank].start.entry;
            steps.push(Step::Label(head));
        }
        let (outline, onward) = (strokes.outline_runs(), visits.get(rank + 1).map(|next| next.start.entry));
        for (tier, onward) in [(strokes.drills, None), (strokes.inner, None), (outline, onward)] {
            follow(tier, &mut head, onward, &mut steps);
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
