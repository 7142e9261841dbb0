use crate::model::{Cloth, CutPlan, FabricId, Material, Project, Prospects};

/// The plans of all the fabrics of one order.
#[derive(Clone, Debug)]
pub(crate) struct Paperwork {
    pub name: String,
    pub cloth: Cloth,
    pub plans: Vec<(CutPlan, Option<Prospects>)>,
    /// The materials that the order needs too, but that have no plan here.
    pub left_out: Vec<String>,
}

impl Paperwork {
    /// For the `planned` fabrics, whose plans are yet to be added.
    pub fn of(project: &Project, planned: &[FabricId], cloth: Cloth) -> Self {
        let others = project.fabrics_to_plan().into_iter().filter(|fabric| !planned.contains(&fabric.id));
        let has_all = planned.iter().any(|&id| project.fabric(id).is_some_and(|it| it.material == Material::All));
        let left_out =
            others.filter(|_| !has_all).map(|it| it.title().unwrap_or(it.material.word()).to_owned()).collect();
        Self { name: project.name(), cloth, plans: Vec::new(), left_out }
    }

    /// So that it does not pass for the plan of the whole order.
    pub fn lack(&self) -> Option<String> {
        (!self.left_out.is_empty())
            .then(|| format!("INCOMPLETE: this plan leaves out material {}", self.left_out.join(", ")))
    }
}
