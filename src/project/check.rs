//! What importers and edits guarantee of a project, but a damaged or hand-edited file may break.

use std::collections::HashSet;
use std::hash::Hash;

use super::{KeptRun, Saved};
use crate::geometry::Point;
use crate::model::{Fabric, Lay, Marks, Material, Order, OrderLine, Piece, PieceId, Project, Ratio};

/// The first fault, as a lower-case clause. Outlines check themselves as they are read.
pub(super) fn check(Saved { project, settings, last_lay, runs }: &Saved) -> Result<(), String> {
    settings.check().map_err(|error| error.cause().to_owned())?;
    check_pattern(project)?;
    check_fabrics(project)?;
    let pieces = project.styles.iter().flat_map(|style| style.pieces.iter().chain(&style.retired));
    let ids: Vec<PieceId> = pieces.map(|piece| piece.id).collect();
    require(are_distinct(&ids), "two pieces have one id")?;
    let ids = ids.into_iter().collect();
    require(are_distinct(project.lays.iter().map(|lay| lay.id)), "two lays have one id")?;
    require(last_lay.is_none_or(|lay| project.lay(lay).is_some()), "its last lay is not among its lays")?;
    project.lays.iter().try_for_each(|lay| check_lay(project, lay, &ids))?;
    require(are_distinct(runs.iter().map(|run| run.number)), "two runs have one number")?;
    runs.iter().try_for_each(|run| check_run(run, &ids))
}

fn check_run(
    KeptRun { project, lay, settings, seconds, .. }: &KeptRun,
    pieces: &HashSet<PieceId>,
) -> Result<(), String> {
    settings.check().map_err(|error| error.cause().to_owned())?;
    require((0.0..f64::INFINITY).contains(seconds), "a run took no time")?;
    require(project.pieces().all(|piece| fault_in_setup(piece).is_none()), "a run holds a damaged piece")?;
    project.fabrics.iter().try_for_each(check_fabric)?;
    project.lay(*lay).map_or(Ok(()), |lay| check_lay(project, lay, pieces))
}

fn check_pattern(project: &Project) -> Result<(), String> {
    require(!project.styles.is_empty() && !project.lays.is_empty(), "it has no pieces, or no lay")?;
    require(are_distinct(project.styles.iter().map(|style| style.id)), "two styles have one id")?;
    check_order(&project.order)?;
    project.colours.iter().try_for_each(|colour| check_order(&colour.garments))?;
    check_colours(project.colours.iter().map(|colour| &colour.name))?;
    let holds_its_colours = |line: &OrderLine| project.coloured_garments(line) <= line.garments;
    require(project.order.lines.iter().all(holds_its_colours), "its colours add up to more than its order")?;
    let sizes: HashSet<_> = project.order.lines.iter().map(|line| (line.style, &line.size)).collect();
    for style in &project.styles {
        for piece in style.pieces.iter().chain(&style.retired) {
            let unordered = (!sizes.contains(&(piece.style, &piece.size))).then_some("has no line in the order");
            if let Some(fault) = unordered.or_else(|| fault_of(piece)) {
                return Err(format!("piece {:?} {fault}", piece.title()));
            }
        }
        require(has_no_nan(style), "a style holds something that is not a number")?;
    }
    Ok(())
}

fn fault_of(piece: &Piece) -> Option<&'static str> {
    let axes_are_angles = piece.turning.reflection_axes_deg.iter().all(|axis| axis.is_finite());
    if piece.turning.rotations.check().is_err() || !axes_are_angles {
        Some("has rotations that are no angles")
    } else if !are_numbers(&piece.marks) {
        Some("has a mark that is not a number")
    } else if piece.area() <= 0.0 {
        Some("has holes as large as itself")
    } else {
        fault_in_setup(piece)
    }
}

fn fault_in_setup(piece: &Piece) -> Option<&'static str> {
    if !has_no_nan(&piece.rules) {
        Some("has a rule that is not a number")
    } else if piece.cuts.is_empty() || !are_distinct(piece.cuts.iter().map(|cut| &cut.material)) {
        Some("is cut from no material, or twice from one")
    } else {
        None
    }
}

/// A gap wider than the fabric makes a lay that cannot be nested yet, but is no damage.
fn check_fabric(fabric: &Fabric) -> Result<(), String> {
    require(fabric.width.is_finite() && fabric.gap.is_finite(), "a fabric's width or gap is no length")?;
    require(has_no_nan(fabric), "a rule of a fabric is not a number")?;
    fabric.limits.check().map_err(|error| error.cause().to_owned())?;
    require(fabric.rotations.iter().all(|angles| angles.check().is_ok()), "a fabric's rotations are no angles")
}

fn check_fabrics(project: &Project) -> Result<(), String> {
    project.fabrics.iter().try_for_each(check_fabric)?;
    require(are_distinct(project.fabrics.iter().map(|fabric| fabric.id)), "two fabrics have one id")?;
    require(are_distinct(project.fabrics.iter().map(|fabric| &fabric.material)), "two fabrics have one material")?;
    let has_lay = |material: &Material| project.lays_of(material).next().is_some();
    require(has_lay(&Material::All) || project.materials().iter().all(has_lay), "a material has no lay")
}

fn check_lay(project: &Project, lay: &Lay, pieces: &HashSet<PieceId>) -> Result<(), String> {
    require(project.fabric(lay.fabric).is_some(), "a lay is of no fabric of the project")?;
    if let Some(Ratio { garments, plies, colours, .. }) = &lay.ratio {
        check_order(garments)?;
        require((1..=Ratio::MOST_PLIES).contains(plies), "a lay has no plies, or too many")?;
        check_colours(colours.iter().map(|named| &named.colour))?;
        let coloured: u64 = colours.iter().map(|named| u64::from(named.plies)).sum();
        require(coloured <= u64::from(*plies), "a lay's colours add up to more than its plies")?;
    }
    let mut placements = lay.pins.iter().chain(lay.marker.iter().flat_map(|marker| &marker.placements));
    require(placements.all(|placed| pieces.contains(&placed.copy.piece)), "a marker or a pin holds no piece of it")?;
    require(lay.pins.iter().all(|pin| pin.is_in_range()), "a pin lies nowhere")?;
    require(lay.marker.iter().all(|marker| marker.is_in_range()), "a marker holds a number that is out of range")
}

fn check_colours<'a>(mut names: impl Iterator<Item = &'a String> + Clone) -> Result<(), String> {
    require(are_distinct(names.clone().map(|name| name.to_lowercase())), "a colour is listed twice")?;
    require(names.all(|name| !name.is_empty()), "a colour has no name")
}

fn check_order(order: &Order) -> Result<(), String> {
    require(are_distinct(order.lines.iter().map(|line| (line.style, &line.size))), "an order lists a size twice")
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn are_distinct<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = HashSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

/// Only NaN differs from itself, and a project that held one would always look edited.
fn has_no_nan<T: PartialEq>(value: &T) -> bool {
    T::eq(value, value)
}

fn are_numbers(marks: &Marks) -> bool {
    let mut marks = marks.clone();
    marks.notches.iter().filter_map(|notch| notch.direction_deg).all(f64::is_finite)
        && marks.sizes_mut().all(|size| size.is_finite())
        && marks.points_mut().all(|&mut Point { x, y }| x.is_finite() && y.is_finite())
}
