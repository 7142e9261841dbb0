//! The half-planes that keep two bodies apart while they move a little: a convex region of their free space.
//!
//! Two outlines can first meet only where a convex corner of one faces an edge of the other. Each such pair is a
//! segment of their no-fit polygon. The nearest segment gives a half-plane, which also serves all that lie behind it.

use super::body::{Body, Edge};
use crate::geometry::{Point, cross, dot, nearest_on_segment, norm};

/// The first body's point at `at` may move against `normal` by at most `slack`, relative to the second body's.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub normal: Point,
    pub at: Point,
    pub slack: f64,
}

/// What is asked of two bodies, and how far they can move relative to each other.
#[derive(Clone, Copy)]
pub(super) struct Encounter {
    pub clearance: f64,
    /// The most that a point of one can move against the other.
    pub reach: f64,
    /// The most that one can turn against the other, in radians.
    pub turn: f64,
    /// They may already overlap by up to this.
    pub depth: f64,
    /// Lengths that differ by less than this are equal.
    pub rounding: f64,
}

/// A corner that faces an edge, as the two pairs of points that meet at the segment's ends.
struct Segment {
    /// Each has the first body's point, then the second's.
    ends: [[Point; 2]; 2],
    /// The body that has the edge: 0 or 1.
    edged: usize,
    /// The edge's normal, and the way from the edge's nearest point to the corner. Both point to the first body.
    normal: Point,
    way: Point,
    distance: f64,
}

/// A line between the bodies, which turns with the one that has the edge.
struct Separation {
    contact: Contact,
    edged: usize,
}

pub(super) fn find_contacts(first: &Body, second: &Body, encounter: Encounter) -> Vec<Contact> {
    let Encounter { clearance, turn, rounding, .. } = encounter;
    let mut segments = segments_in_reach(first, second, encounter);
    // Of two segments that are nearest at their common end, the one that faces the corner more squarely comes first.
    let rank = |segment: &Segment| segment.distance - 1e-3 * dot(segment.normal, segment.way);
    segments.sort_unstable_by(|a, b| rank(a).total_cmp(&rank(b)));

    let (mut separations, mut contacts) = (Vec::<Separation>::new(), Vec::new());
    let mut least_slack: f64 = 0.0;
    for segment in &segments {
        let slack_of = |[own, other]: [Point; 2], normal: Point| dot(own - other, normal) - clearance;
        let lies_behind = |Separation { contact, .. }: &&Separation| {
            segment.ends.iter().all(|&end| slack_of(end, contact.normal) >= contact.slack - rounding)
        };
        let Some(&Separation { contact: known, edged }) = separations.iter().find(lies_behind) else {
            let contact = segment.own_contact(encounter, least_slack, separations.is_empty());
            least_slack = least_slack.min(contact.slack);
            contacts.push(contact);
            separations.push(Separation { contact, edged: segment.edged });
            continue;
        };
        // A turn can bring a point forward that now lies behind the line.
        for end in segment.ends {
            let contact = Contact { at: end[1 - edged], slack: slack_of(end, known.normal), ..known };
            let is_new = |other: &Contact| other.at != contact.at || other.normal != contact.normal;
            if contact.slack - known.slack + rounding < turn * cross(contact.at - known.at, known.normal).abs()
                && contacts.iter().all(is_new)
            {
                contacts.push(contact);
            }
        }
    }
    contacts
}

impl Segment {
    /// The edge's own line lets the corner slide on, so it is preferred near by. Otherwise the line lies across the
    /// shortest way between the two. `least_slack` is that of the nearer segments, or zero if that is less.
    fn own_contact(&self, encounter: Encounter, least_slack: f64, is_nearest: bool) -> Contact {
        let (at, height) = (self.ends[0][1 - self.edged], dot(self.normal, self.way));
        let along_edge = Contact { normal: self.normal, at, slack: height - encounter.clearance };
        let is_abreast = self.distance - height.abs() <= encounter.rounding;
        let has_sunk_in = (-encounter.depth..=0.0).contains(&height) && is_abreast
            || is_nearest && height <= 0.0 && self.distance <= encounter.depth;
        let is_near = self.distance - encounter.clearance < encounter.reach / 4.0;
        let can_slide = is_near && along_edge.slack >= least_slack - encounter.rounding;
        if has_sunk_in || can_slide || is_abreast && height > 0.0 || self.distance <= encounter.rounding {
            along_edge
        } else {
            Contact { normal: self.way / self.distance, at, slack: self.distance - encounter.clearance }
        }
    }
}

fn segments_in_reach(first: &Body, second: &Body, encounter: Encounter) -> Vec<Segment> {
    let (reach, mut segments) = (encounter.clearance + encounter.reach, Vec::new());
    let second_runs: Vec<_> = second.runs_near(first.bounds.grown(reach)).collect();
    for (bounds, first_run) in first.runs_near(second.bounds.grown(reach)) {
        let window = bounds.grown(reach);
        for &(_, second_run) in second_runs.iter().filter(|(bounds, _)| bounds.meets(window)) {
            add_segments(first_run, second_run, 1, encounter, &mut segments);
            add_segments(second_run, first_run, 0, encounter, &mut segments);
        }
    }
    segments
}

/// Pairs the corners at which `cornered` start with the edges that they face. Those belong to body `edged`.
fn add_segments(cornered: &[Edge], edges: &[Edge], edged: usize, encounter: Encounter, segments: &mut Vec<Segment>) {
    let (reach, leeway) = (encounter.clearance + encounter.reach, encounter.turn + 1e-9);
    for leaving in cornered.iter().filter(|edge| edge.starts_at_convex_corner()) {
        let corner = leaving.from;
        for edge in edges {
            let normal = edge.outward_normal();
            let faces_it = dot(normal, leaving.direction) >= -leeway
                && dot(normal, leaving.direction_before) <= leeway
                && cross(normal, leaving.direction + leaving.direction_before) <= leeway;
            if !faces_it {
                continue;
            }
            let way = corner - nearest_on_segment(corner, edge.from, edge.to);
            if dot(way, way) < reach * reach {
                let ends = [edge.from, edge.to].map(|end| if edged == 1 { [corner, end] } else { [end, corner] });
                let sign = if edged == 1 { 1.0 } else { -1.0 };
                segments.push(Segment { ends, edged, normal: normal * sign, way: way * sign, distance: norm(way) });
            }
        }
    }
}
