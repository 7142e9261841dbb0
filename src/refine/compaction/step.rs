//! One step of compaction: the linear program of all bodies' small moves, within a trust region.

use super::body::Body;
use super::contacts::{Contact, Encounter, find_contacts};
use super::linear_program::{Constraint, maximise_last};
use crate::geometry::{Point, cross, dot, point};
use crate::kernel::Problem;

/// Lengths that differ by less than this share of the strip's width are equal.
pub(super) const ROUNDING: f64 = 1e-10;
/// What a unit of overlap costs, in units of length. It must exceed the force with which a wedge drives bodies apart.
const OVERLAP_PENALTY: f64 = 200.0;
/// What it costs to pass a bound on a move. No number of overlaps should be worth that.
const BOUND_PENALTY: f64 = 1e6;
/// A body turns no faster than one whose radius is this share of the largest, which keeps its linearisation close.
const LEAST_RADIUS_SHARE: f64 = 0.3;
/// The steps of work that finding two bodies' contacts counts as, for each edge of the simpler.
const WORK_AN_EDGE: u64 = 1;

/// How far a step may go.
#[derive(Clone, Copy)]
pub(super) struct TrustRegion {
    /// The most that a body moves along each axis, apart from the strip's even squeeze, and its corners by turning.
    pub size: f64,
    /// Bodies may already overlap by up to this.
    pub depth: f64,
    /// Every contact is to open by this much more than it must.
    pub margin: f64,
}

/// A body's variables, which count in units of the trust region's size. It has none for a way in which it is fixed.
#[derive(Clone, Copy, Default)]
struct Freedom {
    along: Option<u32>,
    across: Option<u32>,
    turn: Option<u32>,
    /// The radians for one unit of `turn`, or zero.
    turn_unit: f64,
    /// Mates share a variable, and one that points backward moves against it.
    signs: Point,
}

pub(super) struct Step {
    size: f64,
    freedoms: Vec<Freedom>,
    variables: usize,
    constraints: Vec<Constraint>,
    /// The most by which a rule is broken before the step.
    pub violation: f64,
}

/// A step while its constraints are gathered.
struct Draft<'a> {
    problem: &'a Problem,
    bodies: &'a [Body<'a>],
    region: TrustRegion,
    freedoms: Vec<Freedom>,
    /// The last variable: by how much the strip is shortened.
    gain: u32,
    constraints: Vec<Constraint>,
    violation: f64,
}

impl Step {
    /// `length` is where the last copy ends. `spend` is told the work as it is done, and says whether to go on.
    pub fn new(
        problem: &Problem,
        bodies: &[Body],
        length: f64,
        region: TrustRegion,
        spend: &mut dyn FnMut(u64) -> bool,
    ) -> Option<Self> {
        let freedoms = vec![Freedom::default(); bodies.len()];
        let mut draft = Draft { problem, bodies, region, freedoms, gain: 0, constraints: Vec::new(), violation: 0.0 };
        // Numbering the variables along the strip keeps the matrix narrow.
        let mut by_end: Vec<usize> = (0..bodies.len()).collect();
        by_end.sort_by(|&a, &b| bodies[a].bounds.max.x.total_cmp(&bodies[b].bounds.max.x));
        draft.number_variables(&by_end);
        draft.bound_moves(length);
        let widest_buffer = bodies.iter().map(|body| body.shape.buffer).fold(0.0, f64::max);
        let farthest = problem.gap() + 2.0 * widest_buffer + draft.reach(2);
        for (rank, &index) in by_end.iter().enumerate() {
            let window = bodies[index].bounds.grown(farthest);
            let earlier = by_end[..rank].iter().rev().take_while(|&&other| bodies[other].bounds.max.x >= window.min.x);
            for &other in earlier.filter(|&&other| bodies[other].bounds.meets(window)) {
                draft.keep_apart(index, other);
                if !spend(WORK_AN_EDGE * bodies[index].edges.len().min(bodies[other].edges.len()) as u64) {
                    return None;
                }
            }
            draft.keep_on_strip(index, length);
        }
        let Draft { freedoms, gain, constraints, violation, .. } = draft;
        Some(Self { size: region.size, freedoms, variables: gain as usize + 1, constraints, violation })
    }

    /// The bodies after the step, whose gain is right to within `tolerance` times the region's size.
    pub fn solve<'b>(
        &self,
        bodies: &[Body<'b>],
        tolerance: f64,
        spend: &mut dyn FnMut(u64) -> bool,
    ) -> Option<Vec<Body<'b>>> {
        let values = maximise_last(self.variables, &self.constraints, tolerance, spend)?;
        let value = |variable: Option<u32>| variable.map_or(0.0, |variable| values[variable as usize]);
        let moved = |(body, freedom): (&Body<'b>, &Freedom)| {
            let [least, most] = body.shape.tilt_range_deg(body.pose).map(f64::to_radians);
            let turn = (value(freedom.turn) * freedom.turn_unit).clamp(least, most);
            body.moved(
                turn,
                point(value(freedom.along) * freedom.signs.x, value(freedom.across) * freedom.signs.y) * self.size,
            )
        };
        Some(bodies.iter().zip(&self.freedoms).map(moved).collect())
    }
}

impl Draft<'_> {
    fn number_variables(&mut self, order: &[usize]) {
        let largest = self.bodies.iter().filter(|body| body.is_copy).map(|body| body.radius).fold(0.0, f64::max);
        for &index in order {
            let body = &self.bodies[index];
            let [is_free_along, is_free_across] = body.shape.constraints.free_axes();
            let can_turn = body.shape.tilt_range_deg(body.pose) != [0.0; 2];
            let [along, across, turn] = [is_free_along, is_free_across, can_turn].map(|is_free| {
                self.gain += u32::from(is_free);
                is_free.then(|| self.gain - 1)
            });
            let radius = body.radius.max(LEAST_RADIUS_SHARE * largest);
            let turn_unit = if can_turn { self.region.size / radius } else { 0.0 };
            self.freedoms[index] = Freedom { along, across, turn, turn_unit, signs: point(1.0, 1.0) };
        }
        // Mates may lie far apart, so their variables come last, where they do not widen the band.
        for group in &self.problem.phase_groups {
            for &copy in &group.copies {
                let (freedom, sign) = (&mut self.freedoms[copy], group.sign(self.bodies[copy].pose));
                if group.axis == 0 {
                    (freedom.along, freedom.signs.x) = (Some(self.gain), sign);
                } else {
                    (freedom.across, freedom.signs.y) = (Some(self.gain), sign);
                }
            }
            self.gain += 1;
        }
    }

    /// The most that a point can move against a neighbour, if so many of the two can turn.
    fn reach(&self, turning: usize) -> f64 {
        // Both may shift by one size along each axis, and the squeeze adds up to one more along the strip.
        (f64::hypot(3.0, 2.0) + turning as f64) * self.region.size + self.region.depth
    }

    /// Where nothing is tied to a place along the strip, the bodies' bounds move as if the strip were squeezed evenly.
    /// A step can then gain far more than two neighbours move against each other.
    fn bound_moves(&mut self, length: f64) {
        let longest = self.bodies.iter().map(|body| body.bounds.size().x).fold(0.0, f64::max);
        let can_squeeze = self.bodies.iter().all(|body| body.shape.constraints.free_axes()[0]);
        let most_gain = if can_squeeze { length / (longest + self.problem.gap() + self.reach(2)) } else { 1.0 };
        self.bound(&[(self.gain, 1.0)], [-most_gain, most_gain]);
        for (index, body) in self.bodies.iter().enumerate() {
            let Freedom { along, across, turn, turn_unit, .. } = self.freedoms[index];
            if let Some(along) = along {
                let share = if can_squeeze { body.bounds.centre().x / length } else { 0.0 };
                self.bound(&[(along, 1.0), (self.gain, share)], [-1.0, 1.0]);
            }
            if let Some(across) = across {
                self.bound(&[(across, 1.0)], [-1.0, 1.0]);
            }
            if let Some(turn) = turn {
                let range = body.shape.tilt_range_deg(body.pose);
                self.bound(&[(turn, 1.0)], range.map(|degrees| (degrees.to_radians() / turn_unit).clamp(-1.0, 1.0)));
            }
        }
    }

    fn bound(&mut self, terms: &[(u32, f64)], [least, most]: [f64; 2]) {
        let negated = terms.iter().map(|&(variable, coefficient)| (variable, -coefficient));
        self.constraints.push(Constraint::new(terms.iter().copied(), -least, BOUND_PENALTY));
        self.constraints.push(Constraint::new(negated, most, BOUND_PENALTY));
    }

    fn keep_apart(&mut self, first: usize, second: usize) {
        let ([one, other], freedoms) =
            ([first, second].map(|index| &self.bodies[index]), [first, second].map(|index| self.freedoms[index]));
        if freedoms.iter().all(|freedom| freedom.along.or(freedom.across).is_none()) {
            return;
        }
        let gap = if one.is_copy && other.is_copy { self.problem.gap() } else { 0.0 };
        let encounter = Encounter {
            clearance: gap + one.shape.buffer + other.shape.buffer,
            reach: self.reach(freedoms.iter().filter(|freedom| freedom.turn.is_some()).count()),
            turn: freedoms[0].turn_unit + freedoms[1].turn_unit,
            depth: self.region.depth,
            rounding: ROUNDING * self.problem.width(),
        };
        for Contact { normal, at, slack } in find_contacts(one, other, encounter) {
            self.demand(self.terms(first, normal, at).chain(self.terms(second, -normal, at)), slack);
        }
    }

    fn keep_on_strip(&mut self, index: usize, length: f64) {
        let (body, freedom) = (&self.bodies[index], self.freedoms[index]);
        // Each side with its inward normal, and the height of the origin above it.
        let (along, across) = (point(1.0, 0.0), point(0.0, 1.0));
        let sides = [(along, 0.0), (-along, length), (across, 0.0), (-across, self.problem.width())];
        for (normal, origin_height) in sides {
            let is_end = normal.x < 0.0;
            let is_free = if normal.y == 0.0 { freedom.along.is_some() } else { freedom.across.is_some() };
            if !(is_free || is_end && body.is_copy) {
                continue;
            }
            let slack_of = |&corner: &Point| origin_height + dot(corner, normal) - body.shape.buffer;
            let Some(&outermost) = body.hull.iter().min_by(|a, b| slack_of(a).total_cmp(&slack_of(b))) else {
                continue;
            };
            if slack_of(&outermost) > self.reach(1) {
                continue;
            }
            for corner in &body.hull {
                let rise = freedom.turn_unit * cross(*corner - outermost, normal).abs();
                if *corner == outermost || slack_of(corner) - slack_of(&outermost) < rise {
                    let end = is_end.then_some((self.gain, -1.0));
                    self.demand(self.terms(index, normal, *corner).chain(end), slack_of(corner));
                }
            }
        }
    }

    /// How far the body's point at `at` moves along `normal` for a unit of each of its variables.
    fn terms(&self, index: usize, normal: Point, at: Point) -> impl Iterator<Item = (u32, f64)> + use<> {
        let Freedom { along, across, turn, turn_unit, signs } = self.freedoms[index];
        let lever = cross(at - self.bodies[index].pivot, normal) * turn_unit / self.region.size;
        let terms = [(along, normal.x * signs.x), (across, normal.y * signs.y), (turn, lever)];
        terms.into_iter().filter_map(|(variable, coefficient)| Some((variable?, coefficient)))
    }

    fn demand(&mut self, terms: impl Iterator<Item = (u32, f64)>, slack: f64) {
        self.violation = self.violation.max(-slack);
        let slack = (slack - self.region.margin) / self.region.size;
        let constraint = Constraint::new(terms, slack, OVERLAP_PENALTY);
        // The squeeze moves a body by up to one more unit against a neighbour or an end.
        let most_change: f64 = 1.0 + constraint.terms().iter().map(|(_, coefficient)| coefficient.abs()).sum::<f64>();
        if slack < most_change {
            self.constraints.push(constraint);
        }
    }
}
