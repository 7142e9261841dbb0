//! The lays of all fabrics in one list, and each fabric's figures in another.

use serde_json::{Map, Value, json};

use super::{Paperwork, tables};
use crate::model::{Aim, CutPlan, PlannedLay, Prospects, distinct};

struct Writer<'a> {
    paperwork: &'a Paperwork,
    /// Of all fabrics together, since one may lack a size.
    sizes: Vec<&'a str>,
}

pub(in crate::export) fn write(paperwork: &Paperwork) -> String {
    let plans = || paperwork.plans.iter().map(|(plan, _)| plan);
    let writer = Writer { paperwork, sizes: distinct(plans().flat_map(|plan| &plan.sizes).map(String::as_str)) };
    let materials = paperwork.plans.iter().map(|(plan, prospects)| writer.material(plan, prospects.as_ref()));
    let file = json!({
        "name": paperwork.name,
        "units": paperwork.cloth.symbol(),
        "sizes": writer.sizes,
        "lays": plans().flat_map(|plan| writer.lays(plan)).collect::<Value>(),
        "left_out": paperwork.left_out,
        "materials": materials.collect::<Value>(),
    });
    format!("{file:#}\n")
}

impl Writer<'_> {
    fn length(&self, mm: f64) -> f64 {
        rounded(self.paperwork.cloth.of_mm(mm))
    }

    fn by_size(&self, plan: &CutPlan, count: impl Fn(usize) -> u64) -> Value {
        self.sizes.iter().map(|size| plan.sizes.iter().position(|own| own == size).map_or(0, &count)).collect()
    }

    fn lays(&self, plan: &CutPlan) -> Vec<Value> {
        let lay = |lay: &PlannedLay| {
            let plies = plan.colours.iter().zip(&lay.plies).filter(|(_, plies)| **plies > 0);
            json!({
                "number": Some(lay.number).filter(|&number| number > 0),
                "material": plan.fabric,
                "ratio": self.by_size(plan, |size| lay.ratio[size].into()),
                "plies": plies.map(|(colour, &plies)| (colour.clone(), plies.into())).collect::<Map<_, _>>(),
                "layers": plan.layers(lay),
                "length": self.length(lay.length_mm),
                "efficiency": lay.marker().map(|(job, marker)| rounded(marker.efficiency(job))),
            })
        };
        plan.lays.iter().map(lay).collect()
    }

    fn material(&self, plan: &CutPlan, prospects: Option<&Prospects>) -> Value {
        let by_colour = |value: &dyn Fn(usize) -> Value| -> Map<_, _> {
            plan.colours.iter().enumerate().map(|(colour, name)| (name.clone(), value(colour))).collect()
        };
        let other = |(aim, other): &(Aim, CutPlan)| {
            json!({
                "aim": aim.word(),
                "lays": self.lays(other),
                "fabric": self.length(other.fabric_mm()),
                "extra_garments": other.extra(),
                "cost": rounded(other.cost()),
            })
        };
        json!({
            "material": plan.fabric,
            "ordered": by_colour(&|colour| self.by_size(plan, |size| plan.ordered[colour][size].into())),
            "planned": by_colour(&|colour| self.by_size(plan, |size| plan.planned(colour, size))),
            "spreading": plan.spreading.word(),
            "end_loss": self.length(plan.limits.end_loss_mm),
            "fabric_by_colour": by_colour(&|colour| self.length(plan.fabric_mm_of(colour)).into()),
            "fabric": self.length(plan.fabric_mm()),
            "extra_garments": plan.extra(),
            "cost": rounded(plan.cost()),
            "price_assumed": plan.price.is_none(),
            "lower_bound": prospects.map(|prospects| rounded(prospects.lower_bound)),
            "other_plans": prospects.iter().flat_map(|prospects| &prospects.others).map(other).collect::<Value>(),
            "checks": tables::doubts(plan),
        })
    }
}

fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
