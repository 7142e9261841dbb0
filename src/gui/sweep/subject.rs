//! What can be swept, and the values that are tried.

use crate::gui::draw::round_step;
use crate::gui::parameter::{Control, PARAMETERS, Parameter};
use crate::gui::wording::{DIRECTIONS, Units, turns_title};
use crate::model::{Edit, Fabric, FabricRule, Lay, OrderLine, Project, TurnRules, Unit, trimmed};
use crate::pipeline::Settings;

const POINTS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::gui) enum Subject {
    /// By its index among [`PARAMETERS`].
    Parameter(usize),
    Width,
    Gap,
    Nap,
    Tilt,
    /// In multiples of the lay's ratio of sizes.
    Garments,
}

/// How a subject's range is typed.
pub(in crate::gui) enum Scale {
    /// It has options instead.
    None,
    Length,
    /// Shown times the factor, and with the suffix.
    Number(std::ops::RangeInclusive<f64>, f64, &'static str),
}

/// One value, and what sets it.
#[derive(Clone)]
pub(in crate::gui) struct Variant {
    pub label: String,
    pub edits: Vec<Edit>,
    parameter: Option<(&'static Parameter, f64)>,
}

impl Variant {
    pub fn set_parameter(&self, settings: &mut Settings) {
        if let Some((parameter, value)) = self.parameter {
            (parameter.set)(settings, value);
        }
    }

    pub fn is_in(&self, settings: &Settings) -> bool {
        self.parameter.is_none_or(|(parameter, value)| (parameter.get)(settings) == value)
    }
}

impl Subject {
    pub const COSTING_FABRIC: [Self; 5] = [Self::Width, Self::Gap, Self::Nap, Self::Tilt, Self::Garments];

    /// Those of them that have an effect on this fabric. Each sheet of a stock has its own width.
    pub fn of_fabric(fabric: &Fabric) -> impl Iterator<Item = Self> {
        Self::COSTING_FABRIC.into_iter().filter(|&subject| subject != Self::Width || fabric.stock.is_empty())
    }

    /// The parameters that have an effect under these settings, and that are worth a sweep.
    pub fn parameters(settings: &Settings) -> impl Iterator<Item = Self> {
        let is_worth = |one: &Parameter| (one.applies)(settings) && one.can_be_swept;
        (0..PARAMETERS.len()).filter(move |&index| is_worth(&PARAMETERS[index])).map(Self::Parameter)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Parameter(index) => PARAMETERS[index].name,
            Self::Width => "Fabric width",
            Self::Gap => "Gap",
            Self::Nap => "Nap and turns",
            Self::Tilt => "Tilt",
            Self::Garments => "Garments on the marker",
        }
    }

    /// Whether it is how long a run takes, which a sweep otherwise sets for itself.
    pub fn is_time(self) -> bool {
        self.name() == "Time"
    }

    pub fn scale(self) -> Scale {
        match self {
            Self::Parameter(index) => match &PARAMETERS[index].control {
                Control::Number { range, unit, .. } => {
                    Scale::Number(range.clone(), if *unit == "%" { 100.0 } else { 1.0 }, unit)
                }
                Control::Switch | Control::Choice(_) => Scale::None,
            },
            Self::Width | Self::Gap => Scale::Length,
            Self::Nap => Scale::None,
            Self::Tilt => Scale::Number(0.0..=TurnRules::MOST_TILT_DEG, 1.0, "°"),
            Self::Garments => Scale::Number(1.0..=1000.0, 1.0, "×"),
        }
    }

    pub fn usual_range(self, width: f64, units: Units) -> [f64; 2] {
        let (width_step, widest_gap) = if units.shown == Unit::Inch { (101.6, 6.35) } else { (100.0, 8.0) };
        let length = |mm: f64| Unit::Mm.convert(mm, units.job);
        match self {
            Self::Parameter(_) if self.is_time() => [1.0, 16.0],
            Self::Parameter(index) => match &PARAMETERS[index].control {
                Control::Number { slider, .. } => [*slider.start(), *slider.end()],
                Control::Switch | Control::Choice(_) => [0.0; 2],
            },
            Self::Width => [-2.0, 2.0].map(|steps| width + steps * length(width_step).min(width / 8.0)),
            Self::Gap => [0.0, length(widest_gap).min(width / 50.0)],
            Self::Nap => [0.0; 2],
            Self::Tilt => [0.0, 8.0],
            Self::Garments => [1.0, 5.0],
        }
    }

    /// Across the range, and with the present value among them.
    pub fn variants(
        self,
        range: [f64; 2],
        project: &Project,
        lay: &Lay,
        settings: &Settings,
        units: Units,
    ) -> Vec<Variant> {
        let fabric = project.fabric_of(lay);
        let of_rule =
            |label, rule| Variant { label, edits: vec![Edit::SetFabricRule(fabric.id, rule)], parameter: None };
        let lengths = |present, rule: fn(f64) -> FabricRule| {
            let values = with_present(spread(range, false), present);
            values.into_iter().map(|value| of_rule(units.length(value), rule(value))).collect()
        };
        match self {
            Self::Parameter(index) => variants_of(&PARAMETERS[index], range, settings),
            Self::Width => lengths(fabric.width, FabricRule::Width),
            Self::Gap => lengths(fabric.gap, FabricRule::Gap),
            Self::Tilt => {
                let present = fabric.turns.tilt_deg;
                let tilt = |degrees: f64| {
                    FabricRule::Tilt(if degrees == present.unwrap_or(0.0) { present } else { Some(degrees) })
                };
                let values = with_present(spread(range, false), present.unwrap_or(0.0));
                values.into_iter().map(|degrees| of_rule(format!("{}°", trimmed(degrees, 2)), tilt(degrees))).collect()
            }
            Self::Nap => {
                let mut rules = Vec::from(DIRECTIONS.map(|(direction, _)| FabricRule::Direction(Some(direction))));
                rules.extend(Some(fabric.turns_rule()).filter(|present| !rules.contains(present)));
                rules.into_iter().map(|rule| of_rule(turns_title(&rule), rule)).collect()
            }
            Self::Garments => variants_of_garments(range, project, lay),
        }
    }
}

fn variants_of(parameter: &'static Parameter, range: [f64; 2], settings: &Settings) -> Vec<Variant> {
    let values = match &parameter.control {
        Control::Number { is_whole, .. } => {
            let values = spread(range, range[0] > 0.0 && range[1] / range[0] >= 10.0).into_iter();
            values.map(|value| if *is_whole { value.round() } else { value }).collect()
        }
        Control::Switch => vec![0.0, 1.0],
        // A sweep runs no outside program unless that is the user's choice already.
        Control::Choice(titles) => (0..titles.len())
            .filter(|&index| !titles[index].starts_with("External"))
            .map(|index| index as f64)
            .collect(),
    };
    let variant =
        |value| Variant { label: parameter.text_of(value), edits: Vec::new(), parameter: Some((parameter, value)) };
    with_present(values, (parameter.get)(settings)).into_iter().map(variant).collect()
}

fn variants_of_garments(range: [f64; 2], project: &Project, lay: &Lay) -> Vec<Variant> {
    let lines = project.garments_on(lay).lines;
    let present = lines.iter().map(|line| line.garments).fold(0, greatest_common_divisor).max(1);
    let variant = |multiple: f64| {
        let line = |line: &OrderLine| OrderLine {
            garments: (line.garments / present).saturating_mul(multiple as u32),
            ..line.clone()
        };
        let changed: Vec<OrderLine> = lines.iter().map(line).collect();
        let sized =
            changed.iter().filter(|line| line.size.is_some() || changed.iter().all(|other| other.size.is_none()));
        let label = sized.map(|line| u64::from(line.garments)).sum::<u64>().to_string();
        let edits = match multiple as u32 == present && lay.ratio.is_none() {
            true => vec![Edit::FollowOrder(lay.id, true)],
            false => changed.into_iter().map(|line| Edit::SetGarmentsOnLay(lay.id, line)).collect(),
        };
        Variant { label, edits, parameter: None }
    };
    let multiples = spread(range, false).into_iter().map(f64::round).collect();
    with_present(multiples, present.into()).into_iter().map(variant).collect()
}

fn greatest_common_divisor(one: u32, other: u32) -> u32 {
    if other == 0 { one } else { greatest_common_divisor(other, one % other) }
}

/// Evenly from one end to the other, or by equal factors to two or three digits.
fn spread([from, to]: [f64; 2], by_factors: bool) -> Vec<f64> {
    let value = |point: usize| {
        let share = point as f64 / (POINTS - 1) as f64;
        if !by_factors || point == 0 || point == POINTS - 1 {
            return from + (to - from) * share;
        }
        let exact = from * (to / from).powf(share);
        (exact / round_step(exact / 50.0)).round() * round_step(exact / 50.0)
    };
    (0..POINTS).map(value).collect()
}

/// Ascending, and each once.
fn with_present(mut values: Vec<f64>, present: f64) -> Vec<f64> {
    values.retain(|value| (value - present).abs() > 1e-6 * present.abs());
    values.push(present);
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}
