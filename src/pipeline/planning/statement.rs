//! States a cut plan as the planner's bare problem, and puts its answers back into words and lays.

use crate::model::{
    Aim, Backing, CutPlan, Error, ErrorKind, Length, Limits, PlannedLay, lay_breaches, message, trimmed,
};
use crate::plan::{self, Conflict, Demand, Lengths, Offer, Offers, Prices, Problem};

const MOST_LAYS: f64 = 2000.0;
const MOST_CELLS: usize = 10_000;

/// What is left of the order after the lays that `kept` has. Lengths are in millimetres. Where plies come in pairs, the
/// planner's ply is a pair, and its garment two.
pub(super) fn problem_of(kept: &CutPlan, lengths: Lengths) -> Problem {
    let (limits, step) = (&kept.limits, kept.spreading.ply_step());
    let layers = step * kept.spreading.layers_in_a_ply();
    let demand = |&ordered: &u32| {
        let (least, most) = limits.allowed(ordered, kept.spreading);
        Demand {
            least: least as i64,
            ordered: ordered.into(),
            most: most.map_or(Demand::UNLIMITED, |most| most as i64),
        }
    };
    let mut demand: Vec<Vec<Demand>> = kept.ordered.iter().map(|row| row.iter().map(demand).collect()).collect();
    for lay in &kept.lays {
        plan::Lay { ratio: lay.ratio.clone(), plies: lay.plies.clone() }.cut_from(&mut demand);
    }
    for cell in demand.iter_mut().flatten() {
        let [least, ordered] = [cell.least, cell.ordered].map(|garments| -(-garments).div_euclid(step.into()));
        *cell = Demand { least, ordered, most: cell.most.div_euclid(step.into()) };
    }
    let [length, extra_garment] =
        [kept.price_of_a_mm(), limits.extra_garment_cost].map(|price| price * f64::from(step));
    Problem {
        demand,
        lengths,
        end_loss: limits.end_loss_mm,
        longest_marker: limits.table_mm.map_or(f64::INFINITY, |table| table - limits.end_loss_mm),
        most_garments: limits.most_garments.unwrap_or(Limits::MOST_GARMENTS),
        least_plies: limits.least_plies.div_ceil(layers),
        most_plies: limits.most_plies / layers,
        prices: Prices { length, lay: limits.lay_cost, extra_garment },
    }
}

/// Names the limits that cannot be met together.
pub(super) fn check(kept: &CutPlan, problem: &Problem) -> Result<(), Error> {
    let too_large = |cause: String, remedy| Err(ErrorKind::TooLarge.error(kept.subject() + &cause, remedy));
    if kept.all_ordered() == 0 {
        return Err(ErrorKind::Impossible.error(kept.subject() + "nothing is ordered", "Order at least one garment"));
    } else if kept.sizes.len() * kept.colours.len() > MOST_CELLS {
        return too_large(format!("the order has more than {MOST_CELLS} pairs of a size and a colour"), "Split it");
    } else if let Some(conflict) = plan::conflict(problem) {
        return Err(refusal(kept, problem, conflict));
    } else if plan::least_lays(problem) > MOST_LAYS {
        let remedy = "Allow more plies or more garments on a marker, or split the order";
        return too_large(format!("the order needs more than {MOST_LAYS} lays, the most that are planned"), remedy);
    }
    Ok(())
}

/// Refuses a kept lay that breaks a limit. One that lacks a marker will get one.
pub(super) fn check_kept(kept: &CutPlan) -> Result<(), Error> {
    let mut lays = kept.lays.iter().map(|lay| PlannedLay { backing: Backing::Stated, ..lay.clone() });
    let Some(breach) = lays.find_map(|lay| lay_breaches(kept, &lay).into_iter().next()) else { return Ok(()) };
    let remedy = "Planning leaves a locked or pinned lay as it is, so change or free it, or change the limit";
    Err(ErrorKind::Impossible.error(message![kept.subject(), breach], remedy))
}

fn refusal(kept: &CutPlan, problem: &Problem, conflict: Conflict) -> Error {
    let Limits { least_plies, most_plies, end_loss_mm, over, .. } = kept.limits;
    let tolerance = over.map_or("any number".to_owned(), |over| format!("{}%", trimmed(100.0 * over, 2)));
    let (cause, remedy) = match conflict {
        Conflict::LeastPliesAboveMost if least_plies <= most_plies => (
            format!("a {} lay has an even number of layers, and only {most_plies} is allowed", kept.spreading.word())
                .into(),
            "Allow one more ply",
        ),
        Conflict::LeastPliesAboveMost => (
            format!("the least number of plies, {least_plies}, is above the most, {most_plies}").into(),
            "Change one of the two",
        ),
        Conflict::Overcut { colour, size } => {
            let (cell, cut) = (kept.cell_title(colour, size), kept.planned(colour, size));
            let ordered = kept.ordered[colour][size];
            (
                format!("the locked lays cut {cut} of {cell}, for an order of {ordered} with {tolerance} over").into(),
                "Change or unlock a lay, or allow more over the order",
            )
        }
        Conflict::TooLong { size, length } => {
            let needs = message![format!("one garment of size {} needs ", kept.sizes[size]), Length::mm(length)];
            match kept.limits.table_mm.filter(|table| table - end_loss_mm <= problem.longest_marker) {
                Some(table) => (
                    message![
                        needs,
                        " and an end loss of ",
                        Length::mm(end_loss_mm),
                        ", on a table of ",
                        Length::mm(table)
                    ],
                    "Allow a longer table or less end loss, or use wider fabric",
                ),
                None => (
                    message![needs, ", and the greatest length is ", Length::mm(problem.longest_marker)],
                    "Allow a longer marker, or use wider fabric",
                ),
            }
        }
        Conflict::Plies { size, least, most } => {
            let [least, most] = [least, most].map(|garments| garments * i64::from(kept.spreading.ply_step()));
            let garments = if least == most { least.to_string() } else { format!("{least} to {most}") };
            let still = if kept.lays.is_empty() { "" } else { " beside the locked lays" };
            let needs = format!("size {} needs {garments} garments{still}, with {tolerance} over", kept.sizes[size]);
            (
                format!("{needs}, which no lays of {least_plies} to {most_plies} plies can cut").into(),
                "Lower the least number of plies, or allow more over the order",
            )
        }
    };
    ErrorKind::Impossible.error(message![kept.subject(), cause], remedy)
}

/// The kept lays, and then these.
pub(super) fn plan_of(
    kept: &CutPlan,
    lays: &[plan::Lay],
    lengths: &Lengths,
    backing: impl Fn(&[u32]) -> Backing,
) -> CutPlan {
    let proposed = |plan::Lay { ratio, plies }: &plan::Lay| PlannedLay {
        number: 0,
        ratio: ratio.clone(),
        plies: plies.iter().map(|plies| plies * kept.spreading.ply_step()).collect(),
        length_mm: lengths.of(ratio),
        backing: backing(ratio),
    };
    let mut plan = kept.clone();
    plan.lays.extend(lays.iter().map(proposed));
    plan
}

/// For each other aim the offer that is better in it than the chosen one, unless an earlier aim has the same.
pub(super) fn others(offers: &Offers, chosen: Aim, prices: Prices) -> Vec<(Aim, &Offer)> {
    /// A plan that saves less than this share of the fabric, for more lays, is not worth a thought.
    const LEAST_SAVING: f64 = 5e-4;
    let (own, mut others) = (offers.of(chosen).tally, Vec::<(Aim, &Offer)>::new());
    for (aim, offer) in Aim::ALL.map(|aim| (aim, offers.of(aim))) {
        let is_better = match aim {
            Aim::LeastCost => offer.tally.cost(prices) < own.cost(prices),
            Aim::FewestLays => offer.tally.lays < own.lays,
            Aim::LeastFabric => offer.tally.fabric < own.fabric * (1.0 - LEAST_SAVING),
            Aim::NoExtra => offer.tally.extra < own.extra,
        };
        if is_better && others.iter().all(|(_, earlier)| earlier.lays != offer.lays) {
            others.push((aim, offer));
        }
    }
    others
}
