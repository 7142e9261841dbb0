//! Which of a job's materials its marker is for.

use super::{Error, Job, MaterialChoice, distinct, same_word};

impl Job {
    /// Makes the marker for one material, or with `"all"` for every piece.
    pub fn set_material(&mut self, wanted: &str) -> Result<(), Error> {
        let known = self.materials();
        let exact = known.iter().find(|material| **material == wanted);
        let choice = match exact.or(known.iter().find(|material| same_word(material, wanted))) {
            Some(&material) => MaterialChoice::Only(material.to_owned()),
            None if same_word(wanted, "all") => MaterialChoice::All,
            None => {
                let remedy = match known.as_slice() {
                    [] => "These pieces name no material, so choose none".to_owned(),
                    materials => format!("Choose among {}, or all", materials.join(", ")),
                };
                return Err(self.error(format!("there is no material {wanted:?}"), remedy));
            }
        };
        self.choose_material(choice);
        Ok(())
    }

    /// Each material keeps a fabric of its own. One chosen for the first time starts as a copy of the
    /// present fabric, without another material's flaws.
    pub(crate) fn choose_material(&mut self, choice: MaterialChoice) {
        if let MaterialChoice::Only(earlier) = std::mem::replace(&mut self.order.material, choice) {
            self.other_fabrics.insert(earlier, self.fabric.clone());
            self.fabric.flaws.clear();
        }
        if let MaterialChoice::Only(chosen) = &self.order.material
            && let Some(fabric) = self.other_fabrics.remove(chosen)
        {
            self.fabric = fabric;
        }
    }

    /// One job for each material that the order needs; the job itself if its pieces name none.
    pub(crate) fn by_material(&self) -> Vec<Self> {
        let mut whole = self.clone();
        whole.order.material = MaterialChoice::All;
        let only = |material: &str| {
            let mut job = self.clone();
            job.choose_material(MaterialChoice::Only(material.to_owned()));
            job
        };
        match whole.ordered_materials().as_slice() {
            [] => vec![self.clone()],
            materials => materials.iter().map(|material| only(material)).collect(),
        }
    }

    /// The materials that the pieces name, each once.
    pub(crate) fn materials(&self) -> Vec<&str> {
        distinct(self.pieces.iter().filter_map(|piece| piece.material.as_deref()))
    }

    pub(super) fn ordered_materials(&self) -> Vec<&str> {
        let ordered = self.pieces.iter().filter(|piece| self.copies_of(piece) > 0);
        distinct(ordered.filter_map(|piece| piece.material.as_deref()))
    }
}
