//! An order as it was read, and the edits that make it a project's.

use crate::model::{Colourway, Edit, Fabric, FabricRule, Limits, Price, Warning};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOrder {
    pub colours: Vec<Colourway>,
    /// Only JSON can state these.
    pub(super) limits: Option<Limits>,
    pub(super) price: Option<Price>,
    pub warnings: Vec<Warning>,
}

impl ReadOrder {
    /// What makes it the project's order. Its limits and its price are for these fabrics.
    pub fn edits(&self, fabrics: &[&Fabric]) -> Vec<Edit> {
        let mut edits = vec![Edit::SetOrder(self.colours.clone())];
        for fabric in fabrics {
            let Limits { is_one_colour, aim, .. } = fabric.limits;
            edits.extend(self.limits.clone().map(|it| Edit::SetLimits(fabric.id, Limits { is_one_colour, aim, ..it })));
            edits.extend(self.price.map(|price| Edit::SetFabricRule(fabric.id, FabricRule::Price(Some(price)))));
        }
        edits
    }
}
