//! Sets clusters out beside one another, for the pictures of the stages before they are all on the fabric.

use crate::kernel::{GridRect, Position, Problem, Snapshot};
use crate::opus::{Cluster, NoFits, PackedBox, Packings, orbit_steps};

/// Of the rows in which clusters are set out, as of a screen.
const ASPECT: f64 = 1.7;
/// The room between two boxes, as a share of the side of a box of the mean area.
const SPACING: f64 = 0.15;
const ORBIT_SNAPSHOTS: usize = 120;
const MOST_DROPPING_SNAPSHOTS: usize = 120;

/// Each cluster in its box, in rows.
pub(super) fn packed_clusters(problem: &Problem, clusters: &[Cluster], packings: &Packings) -> Snapshot {
    let in_box = |cluster: &Cluster| {
        let positions = packings.of_kind[cluster.kind].as_ref()?.block.positions.iter().copied();
        Some(boxed(problem, cluster.copies.iter().copied().zip(positions).collect()))
    };
    let boxes: Vec<PackedBox> = clusters.iter().filter_map(in_box).collect();
    let rects: Vec<GridRect> = boxes.iter().map(|packed| packed.rect).collect();
    let (shifts, reach) = in_rows(&rects, row_length_for(&rects), (0, 0));
    Snapshot { reach: Some(reach), ..of_boxes(boxes.iter().zip(shifts).map(|(packed, by)| shifted(packed, by))) }
}

/// All clusters at once, each in a room of its own, as their pieces orbit and settle one after another.
pub(super) fn orbiting(no_fits: &NoFits, clusters: &[Cluster], packings: &Packings) -> Vec<Snapshot> {
    let problem = &*no_fits.problem;
    let mut steps_of_kind = vec![Vec::new(); packings.of_kind.len()];
    let mut shown = Vec::new();
    for cluster in clusters {
        let Some(packing) = &packings.of_kind[cluster.kind] else { continue };
        let steps = &mut steps_of_kind[cluster.kind];
        if steps.is_empty() {
            *steps = if cluster.copies.len() > 1 {
                orbit_steps(no_fits, packing)
            } else {
                vec![packing.block.positions.clone()]
            };
        }
        let copies: Vec<usize> = packing.order.iter().map(|&member| cluster.copies[member]).collect();
        shown.push((cluster.kind, copies));
    }
    let room = |(kind, _): &(usize, _)| GridRect::around_all(problem, steps_of_kind[*kind].iter().flatten().copied());
    let rooms: Vec<GridRect> = shown.iter().map(room).collect();
    let (shifts, reach) = in_rows(&rooms, row_length_for(&rooms), (0, 0));
    let snapshot = |moment: usize| {
        let boxes = shown.iter().zip(&shifts).map(|((kind, copies), &by)| {
            let steps = &steps_of_kind[*kind];
            let step = &steps[moment * (steps.len() - 1) / (ORBIT_SNAPSHOTS - 1)];
            shifted(&boxed(problem, copies.iter().copied().zip(step.iter().copied()).collect()), by)
        });
        Snapshot { reach: Some(reach), ..of_boxes(boxes) }
    };
    (0..ORBIT_SNAPSHOTS).map(snapshot).collect()
}

/// The boxes wait above a long bin or beyond the end of a short one, and go into it one after another.
pub(super) fn dropping(problem: &Problem, packed_boxes: &[PackedBox]) -> Vec<Snapshot> {
    let rects: Vec<GridRect> = packed_boxes.iter().map(|packed| packed.rect).collect();
    let bin = rects.iter().copied().fold(GridRect { left: 0, right: 0, bottom: 0, top: problem.rows }, GridRect::union);
    let margin = problem.rows / 8;
    let (row_length, corner) = match bin.length() > bin.width() * 3 / 2 {
        true => (bin.length() + margin, (0, bin.top + margin)),
        false => (bin.length() * 3 / 2, (bin.right + margin, 0)),
    };
    let (shifts, reach) = in_rows(&rects, row_length, corner);
    let snapshot = |dropped: usize| {
        let waiting = packed_boxes.iter().zip(&shifts).skip(dropped).map(|(packed, &by)| shifted(packed, by));
        let boxes = of_boxes(packed_boxes[..dropped].iter().cloned().chain(waiting));
        Snapshot { reach: Some(reach.union(bin)), length: Some(bin.right), ..boxes }
    };
    // The pieces take a moment to gather before the first box goes, and the last takes one to land.
    let stride = packed_boxes.len().div_ceil(MOST_DROPPING_SNAPSHOTS).max(1);
    let pause = (packed_boxes.len() / stride).div_ceil(4);
    let counts = std::iter::repeat_n(0, pause).chain((0..packed_boxes.len()).step_by(stride));
    counts.chain(std::iter::repeat_n(packed_boxes.len(), pause)).map(snapshot).collect()
}

/// The boxes as they lie in the bin.
pub(super) fn in_bin(packed_boxes: Vec<PackedBox>) -> Snapshot {
    Snapshot { length: packed_boxes.iter().map(|packed| packed.rect.right).max(), ..of_boxes(packed_boxes) }
}

fn boxed(problem: &Problem, positions: Vec<(usize, Position)>) -> PackedBox {
    PackedBox { rect: GridRect::around_all(problem, positions.iter().map(|(_, position)| *position)), positions }
}

fn of_boxes(boxes: impl IntoIterator<Item = PackedBox>) -> Snapshot {
    let mut snapshot = Snapshot::default();
    for PackedBox { rect, positions } in boxes {
        snapshot.boxes.push((positions[0].0, rect));
        snapshot.positions.extend(positions);
    }
    snapshot
}

fn shifted(PackedBox { rect, positions }: &PackedBox, (x, y): (i32, i32)) -> PackedBox {
    let moved = |&(copy, at): &(usize, Position)| (copy, Position { x: at.x + x, y: at.y + y, ..at });
    PackedBox {
        rect: GridRect { left: rect.left + x, right: rect.right + x, bottom: rect.bottom + y, top: rect.top + y },
        positions: positions.iter().map(moved).collect(),
    }
}

fn area(rects: &[GridRect]) -> f64 {
    rects.iter().map(|rect| f64::from(rect.length()) * f64::from(rect.width())).sum()
}

fn row_length_for(rects: &[GridRect]) -> i32 {
    (area(rects) * (1.0 + SPACING).powi(3) * ASPECT).sqrt() as i32
}

/// The move that sets each box in a row, the tallest first and upward from `corner`, and the box around them all.
fn in_rows(rects: &[GridRect], row_length: i32, corner: (i32, i32)) -> (Vec<(i32, i32)>, GridRect) {
    let spacing = (SPACING * (area(rects) / rects.len() as f64).sqrt()) as i32;
    let mut by_height: Vec<usize> = (0..rects.len()).collect();
    by_height.sort_by_key(|&index| -rects[index].width());
    let (mut shifts, (mut x, mut y)) = (vec![(0, 0); rects.len()], corner);
    let mut around = GridRect { left: x, right: x, bottom: y, top: y };
    for index in by_height {
        let rect = rects[index];
        if x > corner.0 && x + rect.length() > corner.0 + row_length {
            (x, y) = (corner.0, around.top + spacing);
        }
        shifts[index] = (x - rect.left, y - rect.bottom);
        around = around.union(GridRect { left: x, right: x + rect.length(), bottom: y, top: y + rect.width() });
        x += rect.length() + spacing;
    }
    (shifts, around)
}
