//! Edits of the order by colour, and of a fabric's lays as a whole.

use std::sync::Arc;

use crate::model::{
    Colourway, Error, ErrorKind, FabricId, Lay, LayId, Marker, OrderLine, Project, Ratio, printable, same_word, within,
};

/// A lay that planning has made.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NewLay {
    pub fabric: FabricId,
    pub ratio: Ratio,
    pub marker: Option<Arc<Marker>>,
}

pub(super) fn set_garments(project: &mut Project, line: OrderLine) -> Result<(), Error> {
    let coloured = project.coloured_garments(&line);
    if line.garments < coloured {
        let cause = format!("{coloured} garments of size {} are ordered by colour", project.size_title(&line));
        return Err(ErrorKind::BadValue.error(cause, "Change them in the cut plan's order"));
    }
    project.order.set(line);
    Ok(())
}

pub(super) fn set_order(project: &mut Project, mut colours: Vec<Colourway>) -> Result<(), Error> {
    within("number of colours", colours.len(), 0..=Colourway::MOST)?;
    check_names(colours.iter().map(|colour| colour.name.as_str()))?;
    let garment_lines = project.garment_lines();
    let is_garment = |line: &OrderLine| garment_lines.iter().any(|other| other.is_same_size_as(line));
    // The pieces with no size go with each garment, unless the user has ordered none of them.
    let loose = project.current_order().lines.into_iter().filter(|line| !is_garment(line) && line.garments > 0);
    let loose: Vec<OrderLine> = loose.collect();
    for Colourway { garments, .. } in &mut colours {
        garments.lines.retain(|line| is_garment(line) && line.garments > 0);
        for line in &garments.lines {
            within("number of garments", line.garments, 0..=OrderLine::MOST_GARMENTS)?;
        }
        for line in &loose {
            garments.set(OrderLine { garments: garments.sized_garments(line.style), ..line.clone() });
        }
    }
    for line in &mut project.order.lines {
        let sum = colours.iter().fold(0, |sum: u32, colour| sum.saturating_add(colour.garments.garments_like(line)));
        // Zero would mean that they are not wanted, whatever is ordered later.
        line.garments = sum.max(loose.iter().any(|other| other.is_same_size_as(line)).into());
    }
    colours.retain(|colour| !colour.name.is_empty());
    // Plies that are planned keep to their colour when only its letter case changes.
    for named in project.lays.iter_mut().flat_map(|lay| &mut lay.ratio).flat_map(|ratio| &mut ratio.colours) {
        if let Some(colour) = colours.iter().find(|colour| same_word(&colour.name, &named.colour)) {
            named.colour.clone_from(&colour.name);
        }
    }
    project.colours = colours;
    Ok(())
}

/// In the order and on every lay. An empty `from` names the garments that had no colour.
pub(super) fn rename_colour(project: &mut Project, from: &str, to: &str) -> Result<(), Error> {
    let (mut colours, to) = (project.order_by_colour(), printable(to));
    for colour in colours.iter_mut().filter(|colour| colour.name == from) {
        colour.name.clone_from(&to);
    }
    let uncoloured: Vec<FabricId> =
        project.fabrics.iter().filter(|fabric| fabric.limits.is_one_colour).map(|fabric| fabric.id).collect();
    for ratio in project.lays.iter_mut().filter(|lay| !uncoloured.contains(&lay.fabric)).flat_map(|lay| &mut lay.ratio)
    {
        let plies = ratio.plies_in(from);
        ratio.set_plies_in(from, 0);
        ratio.set_plies_in(&to, ratio.plies_in(&to) + plies);
    }
    set_order(project, colours)
}

fn check_names<'a>(names: impl Iterator<Item = &'a str>) -> Result<(), Error> {
    let mut seen = std::collections::HashSet::new();
    for name in names {
        if !seen.insert(name.to_lowercase()) {
            let cause = match name {
                "" => "two colours have no name".to_owned(),
                _ => format!("two colours are called {name:?}"),
            };
            return Err(ErrorKind::BadValue.error(cause, "Give each its own name"));
        }
    }
    Ok(())
}

/// The new lays get the lowest free numbers, so that planning again and again does not count them up.
pub(super) fn replace_lays(project: &mut Project, fabrics: &[FabricId], new: Vec<NewLay>) -> Result<(), Error> {
    let mut lays = project.lays.clone();
    lays.retain(|lay| lay.is_kept() || !fabrics.contains(&lay.fabric));
    let taken: Vec<LayId> = lays.iter().map(|lay| lay.id).collect();
    for (NewLay { fabric, ratio, marker }, id) in new.into_iter().zip((1..).map(LayId).filter(|id| !taken.contains(id)))
    {
        project.fabric_mut(fabric)?;
        within("number of plies", ratio.plies, 1..=Ratio::MOST_PLIES)?;
        lays.push(Lay { ratio: Some(ratio), marker, ..Lay::new(id, fabric) });
    }
    if !fabrics.iter().all(|&fabric| lays.iter().any(|lay| lay.fabric == fabric)) {
        return Err(ErrorKind::BadValue.error("a material would have no lay", "Order at least one garment"));
    }
    lays.sort_by_key(|lay| (project.fabrics.iter().position(|fabric| fabric.id == lay.fabric), lay.id));
    project.lays = lays;
    Ok(())
}
