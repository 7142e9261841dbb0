//! How much of each fabric the lays take, and what that costs.

use super::{LayState, State};
use crate::export::plan::tables;
use crate::export::summary::garments;
use crate::model::{Cloth, CutPlan, Fabric};

/// One fabric's line in the table of what to buy.
pub(crate) struct Purchase<'a> {
    pub fabric: &'a Fabric,
    /// Those that have something to cut.
    pub lays: Vec<&'a LayState>,
    /// For all their plies, with the end loss of those that have garments of their own.
    /// `None` until each has a valid marker, since a part of the sum would be bought as the whole.
    pub length_mm: Option<f64>,
    pub garments: u64,
    /// Where the lays have colours, each of which is bought on its own.
    plan: Option<CutPlan>,
}

impl State {
    /// For each roll that something is cut from. Stock is in hand already.
    pub fn purchases<'a>(&'a self) -> Vec<Purchase<'a>> {
        let purchase = |fabric: &'a Fabric| {
            let is_of = |lay: &&LayState| lay.job.copy_count() > 0 && lay.job.fabric.id == fabric.id;
            let lays: Vec<&LayState> = self.lays().iter().filter(is_of).collect();
            let length_mm = |lay: &&LayState| {
                let checked = lay.marker.as_ref().filter(|checked| checked.breach().is_none())?;
                let is_spread = self.project().lay(lay.id)?.ratio.is_some();
                let end_loss_mm = if is_spread { fabric.limits.end_loss_mm } else { 0.0 };
                Some(
                    (checked.marker().roll_length(&lay.job) * lay.job.unit.in_mm() + end_loss_mm)
                        * f64::from(lay.job.plies),
                )
            };
            let garments = lays.iter().map(|lay| garments(&lay.job).saturating_mul(lay.job.plies.into()));
            let garments = garments.fold(0, u64::saturating_add);
            let plan = self.cut_plan(fabric).filter(|plan| plan.colours.len() > 1 && plan.is_measured());
            Purchase { fabric, plan, length_mm: lays.iter().map(length_mm).sum(), garments, lays }
        };
        self.project()
            .fabrics
            .iter()
            .filter(|fabric| fabric.stock.is_empty())
            .map(purchase)
            .filter(|purchase| !purchase.lays.is_empty())
            .collect()
    }
}

impl Purchase<'_> {
    pub fn mm_per_garment(&self) -> Option<f64> {
        Some(self.length_mm? / self.garments as f64)
    }

    /// Rounded up to a hundredth of the length that it is bought by.
    pub fn mm_to_buy(&self, cloth: Cloth) -> Option<f64> {
        let whole = cloth.to_buy(self.length_mm?);
        Some(self.plan.as_ref().map_or(whole, |plan| tables::mm_to_buy(plan, cloth)))
    }

    /// Of what is bought, in whole hundredths, so that a table of costs adds up as it is printed.
    pub fn cost(&self, cloth: Cloth) -> Option<f64> {
        Some((100.0 * self.fabric.price?.of(self.mm_to_buy(cloth)?)).round() / 100.0)
    }
}
