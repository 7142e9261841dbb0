//! Which lays the command line and the library nest, when the user names a material or none.

use crate::model::{Edit, Error, ErrorKind, Lay, LayId, Material, Project, Warning, WarningKind, distinct};

/// The lays that have something to cut, or that lack a piece. If no lay has, the first stands for them all.
pub(crate) fn lays_with_work(project: &Project) -> Vec<LayId> {
    let has_work = |lay: &&Lay| {
        let job = project.job(lay);
        job.copy_count() > 0 || !job.lost.is_empty()
    };
    let with_work: Vec<LayId> = project.lays.iter().filter(has_work).map(|lay| lay.id).collect();
    if with_work.is_empty() { project.lays.iter().take(1).map(|lay| lay.id).collect() } else { with_work }
}

/// The materials that the order needs, each once.
pub(crate) fn ordered_materials(project: &Project) -> Vec<Material> {
    let mut materials = project.materials();
    materials.retain(|material| {
        let follows_order = project.fabric_for(material).map(|fabric| Lay::new(LayId::default(), fabric.id));
        let mut jobs = project.lays_of(material).chain(&follows_order).map(|lay| project.job(lay));
        jobs.any(|job| job.copy_count() > 0 || !job.lost.is_empty())
    });
    materials
}

/// The lays of this material, of which the first is added if there is none.
pub(crate) fn lays_for(project: &mut Project, material: &Material) -> Result<Vec<LayId>, Error> {
    if project.lays_of(material).next().is_none() {
        project.apply(Edit::AddLay(material.clone()))?;
    }
    Ok(project.lays_of(material).map(|lay| lay.id).collect())
}

/// Where just one material is nested, the pieces that name none go with it, unless the user has worked on their own
/// lay. Returns a warning that names them.
pub(crate) fn include_unnamed(project: &mut Project, material: &Material) -> Result<Vec<Warning>, Error> {
    let Some(name) = material.name() else { return Ok(Vec::new()) };
    let unnamed = project.pieces().filter(|piece| piece.cuts.iter().any(|cut| cut.material == Material::Unnamed));
    let names = distinct(unnamed.map(|piece| piece.name.as_str())).join(", ");
    if names.is_empty() || !project.lays_of(&Material::Unnamed).all(Lay::is_blank) {
        return Ok(Vec::new());
    }
    let text = format!("these pieces name no material, so they are cut from material {name}: {names}");
    let mut warnings = project.apply(Edit::CutUnnamedFrom(material.clone()))?;
    warnings.push(WarningKind::Assumed.warning(text));
    Ok(warnings)
}

/// The lay that is meant when the user names none: the only one with work to do, or that of the only material that is
/// named. `None` if there are several to choose from.
pub(crate) fn obvious_lay(project: &mut Project) -> Result<Option<(LayId, Vec<Warning>)>, Error> {
    if let [only] = lays_with_work(project).as_slice() {
        return Ok(Some((*only, Vec::new())));
    }
    let mut named = ordered_materials(project);
    named.retain(|material| material.name().is_some());
    let [material] = named.as_slice() else { return Ok(None) };
    let warnings = include_unnamed(project, material)?;
    Ok(if let [only] = lays_with_work(project).as_slice() { Some((*only, warnings)) } else { None })
}

/// Says that [`obvious_lay`] found none. `remedy` is the front's own way to choose.
pub(crate) fn several_lays(project: &Project, remedy: &str) -> Error {
    let materials = ordered_materials(project);
    let cause = match materials.iter().map(Material::word).collect::<Vec<_>>().as_slice() {
        [_] => "the project has several lays".to_owned(),
        words => format!("the order has pieces of several materials: {}", words.join(", ")),
    };
    project.blamed_for(ErrorKind::BadValue.error(cause, remedy))
}

/// Orders these garments by size and no others: on `lay` if that has a ratio of its own, and else in the order.
pub(crate) fn order_sizes(project: &mut Project, lay: Option<LayId>, sizes: &[(String, u32)]) -> Result<(), Error> {
    let own = lay.filter(|&lay| project.lay(lay).is_some_and(|lay| lay.ratio.is_some()));
    for line in project.current_order().lines_for(sizes).map_err(|error| project.blamed_for(error))? {
        project.apply(match own {
            Some(lay) => Edit::SetGarmentsOnLay(lay, line),
            None => Edit::SetGarments(line),
        })?;
    }
    Ok(())
}
