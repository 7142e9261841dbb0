//! A cut plan's papers: a cut ticket for each fabric, a sheet for each lay, and a ticket for each bundle.

use super::flow::{Flow, Table};
use crate::export::drawing::Drawing;
use crate::export::plan::{Paperwork, tables};
use crate::export::summary;
use crate::model::{
    Cloth, CutPlan, Direction, Error, ErrorKind, Job, Length, PlannedLay, Prospects, Spreading, Unit, distinct,
};

const TICKETS_IN_A_ROW: usize = 4;
const TICKET_HEIGHT_MM: f64 = 34.0;
const MOST_BUNDLES: u64 = 50_000;
/// Rows on a lay sheet for further rolls, beside one for each colour.
const SPARE_ROLLS: usize = 3;

/// The plies of one colour under one garment of a marker.
struct Bundle<'a> {
    /// As on the marker's labels.
    number: u64,
    size: &'a str,
    colour: usize,
    plies: u32,
}

pub(in crate::export) fn paperwork(paperwork: &Paperwork) -> Result<Vec<u8>, Error> {
    let Paperwork { name, cloth, plans, .. } = paperwork;
    let lays = || plans.iter().flat_map(|(plan, _)| plan.lays.iter().map(move |lay| (plan, lay)));
    let colours_of = |lay: &PlannedLay| lay.plies.iter().filter(|&&plies| plies > 0).count() as u64;
    if lays().map(|(_, lay)| lay.garments() * colours_of(lay)).sum::<u64>() > MOST_BUNDLES {
        let cause = format!("the plan has more than {MOST_BUNDLES} bundles, the most that get tickets");
        return Err(ErrorKind::TooLarge.error(cause, "Write it as CSV, or split the order"));
    }
    let mut flow = Flow::new(&format!("Cut plan: {name}"));
    for (plan, prospects) in plans {
        flow.begin_page(&format!("Cut ticket: {}", subject(name, plan)));
        if let Some(lack) = paperwork.lack() {
            flow.line(&lack);
        }
        cut_ticket(&mut flow, plan, prospects.as_ref(), *cloth);
    }
    for (plan, lay) in lays() {
        flow.begin_page(&format!("Lay {}: {}", lay.number, subject(name, plan)));
        lay_sheet(&mut flow, plan, lay, *cloth);
    }
    flow.begin_page(&format!("Bundle tickets: {name}"));
    for (plan, lay) in lays() {
        bundle_tickets(&mut flow, &subject(name, plan), plan, lay);
    }
    Ok(flow.finish(name))
}

fn subject(name: &str, plan: &CutPlan) -> String {
    plan.fabric.as_ref().map_or(name.to_owned(), |fabric| format!("{name}, material {fabric}"))
}

fn row<const N: usize>(labels: [&str; N], figures: impl IntoIterator<Item = String>) -> Vec<String> {
    labels.into_iter().map(str::to_owned).chain(figures).collect()
}

fn cut_ticket(flow: &mut Flow, plan: &CutPlan, prospects: Option<&Prospects>, cloth: Cloth) {
    tables::doubts(plan).into_iter().for_each(|doubt| flow.line(doubt));
    flow.line(&format!("{} garments ordered. {}.", plan.all_ordered(), tables::outcome(plan, cloth)));
    if plan.spreading != Spreading::FaceUp {
        flow.line(&format!("The spreading is {}.", plan.spreading.in_words()));
    }
    for remark in tables::assumed_price(plan, cloth).into_iter().chain(prospects.map(|it| tables::bound(plan, it))) {
        flow.line(&remark);
    }

    flow.heading("Ordered and planned");
    let mut rows =
        vec![row(["Colour", ""], plan.sizes.iter().cloned().chain(["Total".into(), "Fabric to buy".into()]))];
    for colour in 0..plan.colours.len() {
        for (title, counts) in plan.comparison(colour) {
            let shown = |count: i64| if title == "Extra" { tables::surplus(count) } else { count.to_string() };
            let to_buy = (title == "Planned").then(|| cloth.show(cloth.to_buy(plan.fabric_mm_of(colour)), 2));
            let figures = counts.iter().copied().chain([counts.iter().sum()]).map(shown).chain(to_buy);
            rows.push(row([plan.colour_title(colour), title], figures));
        }
    }
    flow.table(&Table::new(2, rows));

    flow.heading("Lays");
    let mut rows =
        vec![row(["Lay", "Garments on the marker", "Plies", "In all", "Marker", "Efficiency", "Fabric"], [])];
    for lay in &plan.lays {
        let fabric = cloth.show(plan.ply_mm(lay) * lay.all_plies() as f64, 2);
        let figures = [lay.all_plies().to_string(), cloth.show(lay.length_mm, 3), tables::efficiency(lay), fabric];
        rows.push(row([&lay.number.to_string(), &tables::ratio(plan, lay), &tables::plies(plan, lay)], figures));
    }
    flow.table(&Table::new(3, rows));
}

fn lay_sheet(flow: &mut Flow, plan: &CutPlan, lay: &PlannedLay, cloth: Cloth) {
    tables::doubts(plan).into_iter().for_each(|doubt| flow.line(doubt));
    let [marker, end_loss, ply] =
        [lay.length_mm, plan.limits.end_loss_mm, plan.ply_mm(lay)].map(|mm| cloth.show(mm, 3));
    flow.line(&format!("Garments on the marker: {}. Plies: {}.", tables::ratio(plan, lay), lay.all_plies()));
    flow.line(&format!("Each ply is {ply} long: the marker's {marker}, and {end_loss} for both ends."));
    if let Some((job, marker)) = lay.marker() {
        let spreading = how_to_spread(job, plan.layers(lay));
        let unit = if cloth == Cloth::Yards { Unit::Inch } else { job.unit };
        let (width, efficiency) = (Length::new(job.fabric.width, job.unit).shown_in(unit), tables::efficiency(lay));
        flow.line(&format!("The fabric is {width} wide, and is spread {spreading}. Efficiency: {efficiency}."));
        flow.line(
            &Vec::from_iter(summary::rules(job).iter().map(|(name, value)| format!("{name}: {value}."))).join(" "),
        );
        let spares = distinct(job.pieces_with_spares().map(|piece| piece.name.as_str()));
        if !spares.is_empty() {
            flow.line(&format!("Each garment gets a spare of: {}.", spares.join(", ")));
        }
        let at = |place: f64| cloth.show(place * job.unit.in_mm(), 2);
        let splices =
            Vec::from_iter(marker.splices(job).iter().map(|it| format!("{} to {}", at(it.start), at(it.end))));
        if !splices.is_empty() {
            flow.line(&format!("Splices, from the marker's start: {}.", splices.join("; ")));
            flow.line("Whichever way you spread, the old roll and the new must both cover the whole splice.");
        }
        flow.picture(&Drawing::new(job, marker, None), 62.0);
    }

    flow.heading("Spreading");
    let blanks = ["Roll", "Roll's length", "Plies spread", "Left over", "Damaged"];
    let mut rows = vec![row(["Colour", "Plies", "Fabric"], blanks.map(str::to_owned))];
    for (colour, &plies) in lay.plies.iter().enumerate().filter(|(_, plies)| **plies > 0) {
        rows.push(row(
            [plan.colour_title(colour)],
            [plies.to_string(), cloth.show(plan.ply_mm(lay) * f64::from(plies), 2)],
        ));
    }
    rows.extend(vec![Vec::new(); SPARE_ROLLS]);
    flow.table(&Table { least_cell_mm: (26.0, 7.0), ..Table::new(1, rows) });
    flow.line("Spread by ______________________   Cut by ______________________   Date ______________");
}

fn how_to_spread(job: &Job, layers: u64) -> String {
    let has_nap = |piece| matches!(job.direction_of(piece), Some(Direction::OneWay | Direction::PerGarment));
    let has_direction = job.has_repeat() || job.pieces.iter().any(has_nap);
    match job.fabric.spreading {
        Spreading::FaceUp => "open, every ply face up".to_owned(),
        Spreading::FaceToFace if has_direction => "face to face, every ply from the same end and not zigzag".to_owned(),
        Spreading::FaceToFace => "face to face, and may go zigzag".to_owned(),
        Spreading::Folded => format!("folded lengthwise, in {layers} layers"),
        Spreading::Tubular => format!("as a flat tube, in {layers} layers"),
    }
}

fn bundles<'a>(plan: &'a CutPlan, lay: &PlannedLay) -> Vec<Bundle<'a>> {
    let sizes =
        plan.sizes.iter().zip(&lay.ratio).flat_map(|(size, &garments)| (0..garments).map(move |_| size.as_str()));
    let numbers = lay.marker().map_or_else(|| (1..=lay.garments()).collect(), |(job, _)| summary::bundle_numbers(job));
    let of_garment = |(size, number)| {
        let spread = lay.plies.iter().enumerate().filter(|(_, plies)| **plies > 0);
        spread.map(move |(colour, &plies)| Bundle { number, size, colour, plies })
    };
    sizes.zip(numbers).flat_map(of_garment).collect()
}

fn bundle_tickets(flow: &mut Flow, subject: &str, plan: &CutPlan, lay: &PlannedLay) {
    for bundles in bundles(plan, lay).chunks(TICKETS_IN_A_ROW) {
        for (frame, bundle) in flow.tickets(bundles.len(), TICKETS_IN_A_ROW, TICKET_HEIGHT_MM).into_iter().zip(bundles)
        {
            let lines = [
                (subject.to_owned(), 3.0),
                (format!("Lay {}, bundle #{}", lay.number, bundle.number), 4.2),
                (format!("Size {}", bundle.size), 6.0),
                (plan.colour_title(bundle.colour).to_owned(), 4.2),
                (format!("Count: {}", bundle.plies), 4.2),
            ];
            let mut baseline = frame.max.y - 1.5;
            for (text, height) in lines {
                baseline -= 1.35 * height;
                flow.write(&text, frame.min.x + 3.0, baseline, height, frame.size().x - 6.0);
            }
        }
    }
}
