//! The fabric's rules, and the controls that a piece's own rules share with them.

use egui::{ComboBox, DragValue, Response, Ui};

use crate::gui::widgets::{cell_ui, segments_ui};
use crate::gui::wording::{Units, counted};
use crate::gui::workspace::Workspace;
use crate::model::{Direction, Fabric, Job, Price, Repeat, TurnRules, TypedLength, Unit, trimmed};

const NAME_WIDTH: f32 = 112.0;
const USUAL_REPEAT_MM: f64 = 50.0;
const USUAL_TABLE_MM: f64 = 6000.0;

pub(super) const DIRECTIONS: [(Direction, &str); 5] = [
    (Direction::OneWay, "One way (nap)"),
    (Direction::TwoWay, "Two ways"),
    (Direction::PerGarment, "Each garment one way"),
    (Direction::FourWay, "Four ways"),
    (Direction::Free, "Any angle"),
];

pub(super) fn rules_ui(ui: &mut Ui, job: &Job, workspace: &mut Workspace) {
    let (mut fabric, units) = (job.fabric.clone(), workspace.units_of(job));
    let (pins, mut unpins) = (job.active_pins().count(), false);
    let set = (crate::export::summary::rules(job).len()).saturating_sub(1) + usize::from(pins > 0);
    let title = if set > 0 { format!("Rules ({set} set)") } else { "Rules".to_owned() };
    egui::CollapsingHeader::new(title).id_salt("rules").show_unindented(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        fabric_ui(ui, &mut fabric, units);
        if !fabric.flaws.is_empty() && ui.button(format!("Remove {}", counted(fabric.flaws.len(), "flaw"))).clicked() {
            fabric.flaws.clear();
        }
        unpins = pins > 0 && ui.button(format!("Remove {}", counted(pins, "pin"))).clicked();
    });
    if fabric != job.fabric || unpins {
        let active: Vec<_> = job.active_pins().copied().filter(|_| unpins).collect();
        workspace.edit_job(|job| {
            job.fabric = fabric;
            job.pins.retain(|pin| !active.contains(pin));
        });
    }
}

fn fabric_ui(ui: &mut Ui, fabric: &mut Fabric, units: Units) {
    flip_and_tilt_ui(ui, &mut fabric.turns, "As in the file");
    rule_ui(ui, "Selvedge", "Kept clear along each edge", |ui| length_ui(ui, &mut fabric.selvedge, units));
    rule_ui(ui, "End allowance", "Kept clear at each end", |ui| length_ui(ui, &mut fabric.end_allowance, units));
    for (name, share) in [("Shrinks in length", &mut fabric.shrinkage.x), ("Shrinks in width", &mut fabric.shrinkage.y)]
    {
        rule_ui(ui, name, "Pieces are cut larger to make up for it", |ui| {
            number_ui(ui, share, 100.0, -50.0..=50.0, "%")
        });
    }
    for (name, repeat) in [("Repeat along", &mut fabric.repeat_along), ("Repeat across", &mut fabric.repeat_across)] {
        let usual = Repeat { period: Unit::Mm.convert(USUAL_REPEAT_MM, units.job), offset: 0.0 };
        let tip =
            "Stripes or plaid: the repeat, and the offset of its first line. Set match points in a piece's rules.";
        optional_ui(ui, (name, tip), repeat, usual, |ui, repeat| {
            ui.spacing_mut().button_padding.x = 3.0;
            length_ui(ui, &mut repeat.period, units).accessible_name(format!("{name}, period"));
            length_ui(ui, &mut repeat.offset, units).accessible_name(format!("{name}, offset"));
        });
    }
    if fabric.repeat_along.or(fabric.repeat_across).is_some() {
        let (words, usual) =
            (("Match tolerance", "How far a match point may miss; otherwise 1 mm"), fabric.match_tolerance(units.job));
        optional_ui(ui, words, &mut fabric.match_tolerance, usual, |ui, tolerance| {
            length_ui(ui, tolerance, units).accessible_name("Match tolerance value");
        });
    }
    ui.checkbox(&mut fabric.folded, "Folded lay")
        .on_hover_text("Doubled lengthwise: halves lie on the fold, and a pair is cut once");
    let (words, table) =
        (("Greatest length", "The table, or the cloth in hand"), Unit::Mm.convert(USUAL_TABLE_MM, units.job));
    optional_ui(ui, words, &mut fabric.greatest_length, table, |ui, length| {
        length_ui(ui, length, units).accessible_name("Greatest length value");
    });
    optional_ui(ui, ("Price", "For the cost in the report"), &mut fabric.price, Price::PerMetre(10.0), |ui, price| {
        let (Price::PerMetre(mut amount) | Price::PerYard(mut amount)) = *price;
        number_ui(ui, &mut amount, 1.0, 0.0..=1e9, "").accessible_name("Price value");
        let by_yard = matches!(price, Price::PerYard(_));
        let by_yard = segments_ui(ui, Some(by_yard), &[(false, "/m"), (true, "/yd")]).unwrap_or(by_yard);
        *price = if by_yard { Price::PerYard(amount) } else { Price::PerMetre(amount) };
    });
}

/// `unset` says who decides a rule that is not set here.
pub(super) fn flip_and_tilt_ui(ui: &mut Ui, turns: &mut TurnRules, unset: &str) {
    rule_ui(ui, "Flipping", "Whether a piece may be turned over, which changes its hand", |ui| {
        choice_ui(ui, &mut turns.flip, unset, &[(true, "Allowed"), (false, "Not allowed")])
    });
    optional_ui(ui, ("Tilt", "How far the grain may lie off its direction"), &mut turns.tilt_deg, 2.0, |ui, tilt| {
        number_ui(ui, tilt, 1.0, 0.0..=TurnRules::MOST_TILT_DEG, "°").accessible_name("Tilt value");
    });
}

pub(super) fn rule_ui(ui: &mut Ui, name: &str, tip: &str, control_ui: impl FnOnce(&mut Ui) -> Response) {
    ui.horizontal(|ui| {
        cell_ui(ui, NAME_WIDTH, |ui| ui.label(name).on_hover_text(tip));
        ui.push_id(name, control_ui).inner.accessible_name(format!("{name} value"));
    });
}

/// A rule that a tick switches on, at its `usual` value.
pub(super) fn optional_ui<T>(
    ui: &mut Ui,
    (name, tip): (&str, &str),
    rule: &mut Option<T>,
    usual: T,
    controls_ui: impl FnOnce(&mut Ui, &mut T),
) {
    ui.horizontal(|ui| {
        let mut is_set = rule.is_some();
        cell_ui(ui, NAME_WIDTH, |ui| ui.checkbox(&mut is_set, name).on_hover_text(tip));
        *rule = is_set.then(|| rule.take().unwrap_or(usual));
        rule.as_mut().into_iter().zip([controls_ui]).for_each(|(value, controls_ui)| controls_ui(ui, value));
    });
}

pub(super) fn choice_ui<T: Copy + PartialEq>(
    ui: &mut Ui,
    rule: &mut Option<T>,
    unset: &str,
    options: &[(T, &str)],
) -> Response {
    let mut index = options.iter().position(|(option, _)| Some(*option) == *rule).map_or(0, |index| index + 1);
    let option = |index: usize| options.get(index.checked_sub(1)?);
    let list = ComboBox::from_id_salt("choice").width(ui.available_width()).truncate();
    let response =
        list.show_index(ui, &mut index, options.len() + 1, |index| option(index).map_or(unset, |found| found.1));
    *rule = option(index).map(|found| found.0);
    response
}

pub(super) fn length_ui(ui: &mut Ui, length: &mut f64, units: Units) -> Response {
    number_ui(ui, length, units.shown_from_job(1.0), 0.0..=1e9, &format!(" {}", units.shown))
}

/// The value is shown times `factor`. A length may be typed in any unit.
fn number_ui(
    ui: &mut Ui,
    value: &mut f64,
    factor: f64,
    range: std::ops::RangeInclusive<f64>,
    suffix: &str,
) -> Response {
    let parse = |text: &str| match suffix.parse::<Unit>() {
        Ok(unit) => text.parse::<TypedLength>().ok().map(|typed| typed.in_unit(unit)),
        Err(_) => {
            text.replace(',', ".").trim_end_matches(suffix).trim().parse().ok().filter(|typed: &f64| typed.is_finite())
        }
    };
    let mut shown = *value * factor;
    let field = DragValue::new(&mut shown).range(range).clamp_existing_to_range(false).speed(0.1).suffix(suffix);
    let response =
        ui.add(field.custom_formatter(|shown, _| trimmed(shown, 3)).custom_parser(parse).update_while_editing(false));
    if shown != *value * factor {
        *value = shown / factor;
    }
    response
}
