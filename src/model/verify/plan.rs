//! The judge of cut plans. It recounts the lays against the order and the limits, and shares no code with the planner.

use super::verify;
use crate::model::{Backing, CutPlan, Error, ErrorKind, Length, Message, PlannedLay, Spreading, message, trimmed};

/// Rounding that is forgiven, as a share.
const ROUNDING: f64 = 1e-10;

/// Checks the counts and the limits, and verifies every marker anew.
pub(crate) fn verify_plan(plan: &CutPlan) -> Result<(), Error> {
    let of_marker = |lay: &PlannedLay| {
        let (job, marker) = lay.marker()?;
        let is_true_length =
            (marker.roll_length(job) * job.unit.in_mm() - lay.length_mm).abs() <= ROUNDING * lay.length_mm;
        match verify(job, marker) {
            Err(breach) => Some(message![format!("the marker of lay {} is not valid: ", lay.number), breach.message()]),
            Ok(()) => (!is_true_length).then(|| format!("lay {} is not as long as its marker", lay.number).into()),
        }
    };
    check_plan(plan)?;
    plan.lays.iter().find_map(of_marker).map_or(Ok(()), |breach| Err(refusal(plan, breach)))
}

/// The same, but its markers are taken on trust.
pub(crate) fn check_plan(plan: &CutPlan) -> Result<(), Error> {
    plan_breaches(plan).into_iter().next().map_or(Ok(()), |breach| Err(refusal(plan, breach)))
}

fn refusal(plan: &CutPlan, breach: Message) -> Error {
    let cause = message![plan.subject(), "the plan does not hold: ", breach];
    ErrorKind::InvalidMarker.error(cause, "Change that lay or that limit, or plan again with the lay unlocked")
}

/// All that is wrong with it, if its markers are taken on trust.
pub(crate) fn plan_breaches(plan: &CutPlan) -> Vec<Message> {
    let mut breaches: Vec<Message> = plan.lays.iter().flat_map(|lay| lay_breaches(plan, lay)).collect();
    for (colour, row) in plan.ordered.iter().enumerate() {
        for (size, &ordered) in row.iter().enumerate() {
            let cut: f64 = plan.lays.iter().map(|lay| f64::from(lay.ratio[size]) * f64::from(lay.plies[colour])).sum();
            let is_within = |garments: f64, share: f64| garments <= share * f64::from(ordered) * (1.0 + ROUNDING);
            let (surplus, limits) = (cut - f64::from(ordered), &plan.limits);
            let is_rounded_up = plan.spreading == Spreading::FaceToFace && ordered % 2 == 1 && surplus == 1.0;
            let beyond = match limits.over {
                _ if !is_within(-surplus, limits.under) => Some((limits.under, "under")),
                Some(over) if !is_within(surplus, over) && !is_rounded_up => Some((over, "over")),
                _ => None,
            };
            breaches.extend(beyond.map(|(share, side)| {
                let (cell, percent) = (plan.cell_title(colour, size), trimmed(100.0 * share, 2));
                format!("{cell} is cut {cut} times for an order of {ordered}, which is more than {percent}% {side}")
                    .into()
            }));
        }
    }
    breaches
}

/// Those that concern this lay alone.
pub(crate) fn lay_breaches(plan: &CutPlan, lay: &PlannedLay) -> Vec<Message> {
    let (limits, plies, garments) = (&plan.limits, lay.all_plies(), lay.garments());
    let mut faults: Vec<Message> = Vec::new();
    let layers = plan.layers(lay);
    if layers < limits.least_plies.into() {
        faults.push(format!("has fewer plies than the least, {}", limits.least_plies).into());
    }
    if layers > limits.most_plies.into() {
        let doubled = if layers > plies { format!(" in {layers} layers") } else { String::new() };
        faults.push(format!("has {plies} plies{doubled}, and the most is {}", limits.most_plies).into());
    }
    if plan.spreading == Spreading::FaceToFace && lay.plies.iter().any(|plies| plies % 2 == 1) {
        faults.push("is spread face to face, but has an odd number of plies in a colour".into());
    }
    if garments == 0 {
        faults.push("has no garments".into());
    }
    if let Some(most) = limits.most_garments.filter(|&most| garments > most.into()) {
        faults.push(format!("has {garments} garments on its marker, and the most is {most}").into());
    }
    let ply_mm = lay.length_mm + limits.end_loss_mm;
    if let Backing::Lacking(reason) = &lay.backing {
        faults.push(reason.clone());
    } else if lay.marker().is_some_and(|(job, _)| job.fabric.is_in_sheets()) {
        faults.push("does not lie on one length of a roll".into());
    } else if let Some(table) = limits.table_mm.filter(|table| ply_mm > table * (1.0 + ROUNDING)) {
        faults.push(message!["is ", Length::mm(ply_mm), " long with its end loss, on a table of ", Length::mm(table)]);
    }
    faults.into_iter().map(|fault| message![format!("lay {} ", lay.number), fault]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Limits;

    /// It is at every one of its limits.
    fn tight_plan() -> CutPlan {
        let lay = |number, ratio: [u32; 2], plies: [u32; 2], length_mm| PlannedLay {
            number,
            ratio: ratio.into(),
            plies: plies.into(),
            length_mm,
            backing: Backing::Stated,
        };
        CutPlan {
            sizes: vec!["S".into(), "M".into()],
            colours: vec!["navy".into(), "red".into()],
            ordered: vec![vec![40, 100], vec![20, 40]],
            limits: Limits {
                least_plies: 2,
                most_plies: 60,
                table_mm: Some(3840.0),
                most_garments: Some(3),
                under: 0.2,
                ..Limits::default()
            },
            lays: vec![lay(1, [1, 2], [40, 20], 3800.0), lay(2, [0, 1], [0, 2], 1300.0)],
            ..CutPlan::default()
        }
    }

    #[test]
    fn a_breach_of_each_limit_is_named() {
        assert_eq!(verify_plan(&tight_plan()), Ok(()));
        type Spoil = fn(&mut CutPlan);
        let cases: [(Spoil, &str); 8] = [
            (|plan| plan.limits.least_plies = 3, "lay 2 has fewer plies than the least, 3"),
            (|plan| plan.limits.most_plies = 59, "lay 1 has 60 plies, and the most is 59"),
            (|plan| plan.limits.most_garments = Some(2), "lay 1 has 3 garments on its marker, and the most is 2"),
            (|plan| plan.limits.end_loss_mm = 41.0, "lay 1 is 3841 mm long with its end loss, on a table of 3840 mm"),
            (|plan| plan.lays[1].ratio[1] = 0, "lay 2 has no garments"),
            (|plan| plan.lays[1].backing = Backing::Lacking("has no marker".into()), "lay 2 has no marker"),
            (
                |plan| plan.lays[1].plies[1] = 3,
                "size M in red is cut 43 times for an order of 40, which is more than 5% over",
            ),
            (
                |plan| plan.ordered[0][1] = 101,
                "size M in navy is cut 80 times for an order of 101, which is more than 20% under",
            ),
        ];
        for (spoil, expected) in cases {
            let mut plan = tight_plan();
            spoil(&mut plan);
            assert_eq!(Vec::from_iter(plan_breaches(&plan).iter().map(Message::to_string)), [expected]);
            assert!(verify_plan(&plan).unwrap_err().cause().ends_with(expected));
        }
    }

    #[test]
    fn a_doubled_ply_is_two_layers_and_face_to_face_takes_pairs() {
        let breaches = |plan: &CutPlan| Vec::from_iter(plan_breaches(plan).iter().map(Message::to_string));
        let mut plan = CutPlan { spreading: Spreading::Tubular, ..tight_plan() };
        assert_eq!(breaches(&plan), ["lay 1 has 60 plies in 120 layers, and the most is 60"]);

        (plan.spreading, plan.limits.over, plan.ordered[1][1]) = (Spreading::FaceToFace, Some(0.0), 41);
        assert_eq!(breaches(&plan), [""; 0]);
        plan.lays[1].plies = vec![1, 1];
        assert_eq!(breaches(&plan), ["lay 2 is spread face to face, but has an odd number of plies in a colour"]);
    }

    #[test]
    fn the_figures_count_every_ply_with_its_end_loss() {
        let plan = tight_plan();
        assert_eq!([plan.fabric_mm_of(0), plan.fabric_mm_of(1)], [153_600.0, 79_480.0]);
        assert_eq!((plan.extra(), plan.missing()), (2, 20));
        assert!((plan.cost() - (8.0 * 233.08 + 50.0)).abs() < 1e-9);
    }
}
