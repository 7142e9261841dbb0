//! One fabric's order and lays as a table of numbers, which the planner, its verifier and the paperwork all read.

use std::sync::Arc;

use super::{Aim, Cloth, Job, Limits, Marker, Message, Price, Spreading};

#[derive(Clone, Debug, Default)]
pub(crate) struct CutPlan {
    /// Its title, if it has one.
    pub fabric: Option<String>,
    pub sizes: Vec<String>,
    /// An empty name stands for garments of no stated colour.
    pub colours: Vec<String>,
    /// By colour, then by size.
    pub ordered: Vec<Vec<u32>>,
    pub limits: Limits,
    pub spreading: Spreading,
    pub price: Option<Price>,
    pub lays: Vec<PlannedLay>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedLay {
    /// Zero for one that is proposed, and not yet a lay of the project.
    pub number: u32,
    /// Garments on the marker, by size.
    pub ratio: Vec<u32>,
    /// By colour.
    pub plies: Vec<u32>,
    /// Of the marker, without the end loss.
    pub length_mm: f64,
    pub backing: Backing,
}

/// What a lay's length rests on.
#[derive(Clone, Debug)]
pub(crate) enum Backing {
    /// The lengths that the order states.
    Stated,
    Marker(Arc<Job>, Arc<Marker>),
    /// Only an estimate, or nothing. The message completes "lay 2 ...".
    Lacking(Message),
}

/// An order that brings its own sizes and limits, and perhaps lengths that stand in for a pattern.
#[derive(Clone, Debug)]
pub(crate) struct StatedOrder {
    pub name: String,
    pub cloth: Cloth,
    /// With no lays.
    pub plan: CutPlan,
    /// By size.
    pub per_garment_mm: Option<Vec<f64>>,
}

/// What else the planner has learnt of a fabric.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prospects {
    /// No plan that cuts the whole order costs less, unless it has markers tighter than any that was found.
    pub lower_bound: f64,
    /// The bound and the others hold only for plans with the same locked lays.
    pub has_locked_lays: bool,
    /// Those that beat the chosen plan in another aim.
    pub others: Vec<(Aim, CutPlan)>,
}

impl PlannedLay {
    pub fn all_plies(&self) -> u64 {
        self.plies.iter().copied().map(u64::from).sum()
    }

    pub fn garments(&self) -> u64 {
        self.ratio.iter().copied().map(u64::from).sum()
    }

    pub fn marker(&self) -> Option<(&Arc<Job>, &Arc<Marker>)> {
        if let Backing::Marker(job, marker) = &self.backing { Some((job, marker)) } else { None }
    }
}

impl CutPlan {
    /// For an order with no lays yet.
    pub fn merge_colours(&mut self) {
        let of_size = |size: usize| self.ordered.iter().map(|row| row[size]).sum();
        (self.ordered, self.colours) = (vec![(0..self.sizes.len()).map(of_size).collect()], vec![String::new()]);
    }

    pub fn planned(&self, colour: usize, size: usize) -> u64 {
        self.lays.iter().map(|lay| u64::from(lay.plies[colour]) * u64::from(lay.ratio[size])).sum()
    }

    /// Negative where too few are cut.
    pub fn surplus(&self, colour: usize, size: usize) -> i64 {
        self.planned(colour, size) as i64 - i64::from(self.ordered[colour][size])
    }

    /// The garments of one colour by size, under the words that head them.
    pub fn comparison(&self, colour: usize) -> [(&'static str, Vec<i64>); 3] {
        let sizes = || 0..self.sizes.len();
        [
            ("Ordered", self.ordered[colour].iter().copied().map(i64::from).collect()),
            ("Planned", sizes().map(|size| self.planned(colour, size) as i64).collect()),
            ("Extra", sizes().map(|size| self.surplus(colour, size)).collect()),
        ]
    }

    pub fn all_ordered(&self) -> u64 {
        self.ordered.iter().flatten().copied().map(u64::from).sum()
    }

    pub fn extra(&self) -> u64 {
        self.surpluses().map(|surplus| surplus.max(0).unsigned_abs()).sum()
    }

    pub fn missing(&self) -> u64 {
        self.surpluses().map(|surplus| surplus.min(0).unsigned_abs()).sum()
    }

    fn surpluses(&self) -> impl Iterator<Item = i64> {
        (0..self.colours.len())
            .flat_map(move |colour| (0..self.sizes.len()).map(move |size| self.surplus(colour, size)))
    }

    /// What the knife goes through.
    pub fn layers(&self, lay: &PlannedLay) -> u64 {
        lay.all_plies() * u64::from(self.spreading.layers_in_a_ply())
    }

    pub fn ply_mm(&self, lay: &PlannedLay) -> f64 {
        lay.length_mm + self.limits.end_loss_mm
    }

    pub fn fabric_mm_of(&self, colour: usize) -> f64 {
        self.lays.iter().map(|lay| f64::from(lay.plies[colour]) * self.ply_mm(lay)).sum()
    }

    pub fn fabric_mm(&self) -> f64 {
        (0..self.colours.len()).map(|colour| self.fabric_mm_of(colour)).sum()
    }

    pub fn price_of_a_mm(&self) -> f64 {
        self.price.unwrap_or(Limits::ASSUMED_PRICE).of(1.0)
    }

    pub fn cost(&self) -> f64 {
        self.price_of_a_mm() * self.fabric_mm()
            + self.limits.lay_cost * self.lays.len() as f64
            + self.limits.extra_garment_cost * self.extra() as f64
    }

    /// Whether no length in it is a mere estimate.
    pub fn is_measured(&self) -> bool {
        !self.lays.iter().any(|lay| matches!(lay.backing, Backing::Lacking(_)))
    }

    pub fn colour_title(&self, colour: usize) -> &str {
        match self.colours[colour].as_str() {
            "" if self.limits.is_one_colour => "All colours",
            "" => "No colour",
            name => name,
        }
    }

    /// Such as "navy in size M".
    pub fn cell_title(&self, colour: usize, size: usize) -> String {
        match self.colours[colour].as_str() {
            "" => format!("size {}", self.sizes[size]),
            name => format!("size {} in {name}", self.sizes[size]),
        }
    }

    /// What a message about it begins with.
    pub fn subject(&self) -> String {
        self.fabric.as_ref().map_or(String::new(), |name| format!("material {name}: "))
    }
}
