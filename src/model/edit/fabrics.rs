//! Keeps a fabric and a lay for each material that the pattern names.

use crate::model::ids::next_number;
use crate::model::{
    Error, ErrorKind, Fabric, FabricId, Lay, LayId, Length, Material, Project, Style, StyleId, Warning, WarningKind,
    printable, same_word,
};

/// A new material gets a fabric, and a lay unless one lay takes all pieces. A fabric that no piece needs any more goes,
/// with its lays, but only if the user has set nothing on them.
pub(super) fn provide_for_materials(project: &mut Project) {
    let materials = project.materials();
    let is_spent = |fabric: &&Fabric| {
        fabric.material != Material::All
            && !materials.contains(&fabric.material)
            && **fabric == Fabric::assumed(fabric.id, fabric.material.clone(), project.unit)
            && project.lays_of(&fabric.material).all(Lay::is_blank)
    };
    let spent: Vec<FabricId> = project.fabrics.iter().filter(is_spent).map(|fabric| fabric.id).collect();
    project.fabrics.retain(|fabric| !spent.contains(&fabric.id));
    project.lays.retain(|lay| !spent.contains(&lay.fabric));

    let has_lay_for_all = project.lays_of(&Material::All).next().is_some();
    for material in &materials {
        fabric_for(project, material);
        if !has_lay_for_all && project.lays_of(material).next().is_none() {
            add_lay(project, material);
        }
    }
}

pub(super) fn add_lay(project: &mut Project, material: &Material) -> LayId {
    let fabric = fabric_for(project, material);
    let id = LayId(next_number(project.lays.iter().map(|lay| lay.id.0), 1));
    let after_its_fabrics = project.lays.iter().rposition(|lay| lay.fabric == fabric).map(|last| last + 1);
    project.lays.insert(after_its_fabrics.unwrap_or(project.lays.len()), Lay::new(id, fabric));
    id
}

/// A name must stand for one fabric alone, since fabric is bought and chosen by it.
pub(super) fn name_fabric(project: &mut Project, id: FabricId, name: &str) -> Result<(), Error> {
    let name = printable(name.trim());
    let others = project.fabrics.iter().filter(|fabric| fabric.id != id);
    let taken: Vec<&str> =
        others.flat_map(|fabric| [fabric.name.as_deref(), Some(fabric.material.word())]).flatten().collect();
    if taken.iter().any(|word| same_word(word, &name)) {
        return Err(ErrorKind::BadValue.error(format!("another fabric is called {name:?}"), "Give each its own name"));
    }
    let fabric = project.fabric_mut(id)?;
    fabric.name = Some(name).filter(|name| !name.is_empty() && fabric.material.name() != Some(name));
    Ok(())
}

/// A new fabric has what the files of its own pieces state, and nothing of any other fabric.
fn fabric_for(project: &mut Project, material: &Material) -> FabricId {
    if let Some(fabric) = project.fabric_for(material) {
        return fabric.id;
    }
    let id = FabricId(next_number(project.fabrics.iter().map(|fabric| fabric.id.0), 0));
    let mut fabric = Fabric::assumed(id, material.clone(), project.unit);
    for style in project.styles.iter().filter(|style| is_cut_from(style, material)) {
        take_from(style, &mut fabric);
    }
    project.fabrics.push(fabric);
    id
}

/// The fabrics of these styles that are `open` to it take what the styles' files state. Returns a warning for each
/// stated value that is not the one used.
pub(super) fn take_stated(project: &mut Project, styles: &[StyleId], open: impl Fn(&Fabric) -> bool) -> Vec<Warning> {
    let (mut warnings, unit) = (Vec::new(), project.unit);
    let length = |value: f64| Length::new(value, unit);
    for fabric in &mut project.fabrics {
        let named = project.styles.iter().filter(|style| styles.contains(&style.id));
        let own: Vec<_> = named.filter(|style| is_cut_from(style, &fabric.material)).collect();
        if open(fabric) {
            let users_gap = Some(fabric.gap).filter(|&gap| gap > 0.0);
            for style in &own {
                take_from(style, fabric);
            }
            fabric.gap = users_gap.unwrap_or(fabric.gap);
        }
        for style in own {
            if let Some(width) = style.stated.width {
                warnings.extend(style.disagreement(
                    "fabric width",
                    length(width),
                    length(fabric.width),
                    &fabric.material,
                ));
            }
            if !style.stated.stock.is_empty() && style.stated.stock != fabric.stock {
                let text =
                    "its sheets are not used, as the fabric is set already; add the file to the stock to use them";
                warnings.push(WarningKind::Doubtful.warning(text).in_file(&style.file));
            }
            if style.stated.gap > 0.0 {
                warnings.extend(style.disagreement(
                    "gap",
                    length(style.stated.gap),
                    length(fabric.gap),
                    &fabric.material,
                ));
            }
        }
    }
    crate::model::drop_repeats(&mut warnings);
    warnings
}

/// Of several files, the first width and the first stock hold, and the widest gap.
fn take_from(style: &Style, fabric: &mut Fabric) {
    if fabric.stock.is_empty() {
        fabric.stock.clone_from(&style.stated.stock);
    }
    if let Some(width) = style.stated.width.filter(|_| fabric.width_assumed) {
        (fabric.width, fabric.width_assumed) = (width, false);
    }
    // A negative gap is taken too, so that the lay is refused for it.
    if style.stated.gap.abs() > fabric.gap.abs() {
        fabric.gap = style.stated.gap;
    }
}

pub(super) fn is_cut_from(style: &Style, material: &Material) -> bool {
    style.materials().iter().any(|wanted| material.serves_for(wanted))
}
