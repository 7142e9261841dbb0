//! Random edits, imports, undos, saves and reopenings over several materials.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::import::read_files;
use crate::model::testing::laid_at;
use crate::model::{
    Allowance, Colourway, Correction, Cut, Direction, Edit, Fabric, FabricRule, ImportOptions, Lay, Limits, Material,
    Order, OrderLine, PieceRules, Price, Project, Quantity, Repeat, Rotations, verify,
};
use crate::project::{
    Cause, Document, Saved, State, edits_to_correct, edits_to_delete, edits_to_duplicate, read_again,
};

/// A name, a size and a material; an empty one is left out of the file.
type Drawn = (&'static str, &'static str, &'static str);

const COAT: &[Drawn] = &[
    ("Front", "S", "Shell"),
    ("Front", "M", "Shell"),
    ("Back", "S", "Shell"),
    ("Back", "M", "Shell"),
    ("Panel", "S", "Lining"),
    ("Panel", "M", "Lining"),
    ("Stay", "M", "Fusing"),
];
const HOOD: &[Drawn] = &[("Hood", "M", "Shell"), ("Trim", "M", "Fur"), ("Loop", "M", "")];
const TABS: &[Drawn] = &[("Tab", "", ""), ("Label", "", "")];
const FILES: [(&str, &[Drawn]); 3] = [("coat.json", COAT), ("hood.json", HOOD), ("tabs.json", TABS)];

/// Writes the file, without the piece at `left_out` if there is one.
fn write_pattern(folder: &Path, (file, pieces): (&str, &[Drawn]), left_out: usize) -> PathBuf {
    let field = |key, value: &str| if value.is_empty() { String::new() } else { format!(r#""{key}": "{value}", "#) };
    let piece = |(index, (name, size, material)): (usize, &Drawn)| {
        let fields = field("name", name) + &field("size", size) + &field("material", material);
        format!(r#"{{{fields}"points": [[0, 0], [{}, 0], [0, 40]]}}"#, 30 + index)
    };
    let pieces: Vec<_> = pieces.iter().enumerate().filter(|(index, _)| *index != left_out).map(piece).collect();
    std::fs::write(folder.join(file), format!(r#"{{"units": "mm", "pieces": [{}]}}"#, pieces.join(", "))).unwrap();
    folder.join(file)
}

/// One thing that a user can set or make, and whether it is still as it came.
#[derive(Debug, PartialEq)]
struct Fact {
    value: String,
    is_untouched: bool,
}

/// All that the project holds, by a name that no edit changes.
fn facts(project: &Project) -> BTreeMap<String, Fact> {
    let mut facts = BTreeMap::new();
    let mut add = |name: String, value: &dyn std::fmt::Debug, is_untouched: bool| {
        assert!(facts.insert(name, Fact { value: format!("{value:?}"), is_untouched }).is_none());
    };
    for fabric in &project.fabrics {
        let is_untouched = *fabric == Fabric::assumed(fabric.id, fabric.material.clone(), project.unit);
        for rule in fabric.rules() {
            let is_assumed = matches!(rule, FabricRule::Width(_)) && fabric.width_assumed;
            add(rule_name(fabric, &rule, project), &(&rule, is_assumed), is_untouched);
        }
        add(format!("limits of {:?}", fabric.material), &fabric.limits, is_untouched);
    }
    for piece in project.styles.iter().flat_map(|style| style.pieces.iter().chain(&style.retired)) {
        let shape = (piece.title(), &piece.outline, &piece.marks, piece.corrections.is_deleted);
        add(format!("shape of {:?}", piece.id), &shape, false);
        add(format!("rules of {:?}", piece.id), &piece.rules, false);
        add(format!("cuts of {:?}", piece.id), &piece.cuts, false);
    }
    for line in &project.order.lines {
        add(line_name(line), &line.garments, false);
    }
    add("colours".to_owned(), &project.colours, false);
    for lay in &project.lays {
        add(lay_name("ratio", lay, project), &lay.ratio, lay.is_blank());
        add(lay_name("pins", lay, project), &lay.pins, lay.is_blank());
        add(lay_name("marker", lay, project), &lay.marker, lay.is_blank());
    }
    facts
}

fn rule_name(fabric: &Fabric, rule: &FabricRule, project: &Project) -> String {
    format!("{} of {:?}", rule.described(project.unit).0, fabric.material)
}

fn line_name(line: &OrderLine) -> String {
    format!("order of {:?} in {:?}", line.style, line.size)
}

fn lay_name(part: &str, lay: &Lay, project: &Project) -> String {
    format!("{part} of {:?} on {:?}", lay.id, project.fabric_of(lay).material)
}

fn random_rule(random: &mut Random) -> FabricRule {
    let length = f64::from(random.random_range(1..30));
    let rules = [
        FabricRule::Width(40.0 * length),
        FabricRule::Gap(length),
        FabricRule::Direction(Direction::ALL.choose(random).copied()),
        FabricRule::Rotations(Some(Rotations::Listed(vec![90.0, 270.0]))),
        FabricRule::Flip(Some(random.random())),
        FabricRule::Tilt(Some(length / 10.0)),
        FabricRule::Selvedge(length),
        FabricRule::EndAllowance(length),
        FabricRule::ShrinkageInLength(length / 1000.0),
        FabricRule::ShrinkageInWidth(length / 1000.0),
        FabricRule::RepeatAlong(Some(Repeat { period: length, offset: 1.0 })),
        FabricRule::RepeatAcross(Some(Repeat { period: length, offset: 2.0 })),
        FabricRule::MatchTolerance(Some(length)),
        FabricRule::Flaws(vec![vec![[length, 0.0], [length + 9.0, 0.0], [length, 9.0]]]),
        FabricRule::EvenRepeat(random.random()),
        FabricRule::Spreading(*crate::model::Spreading::ALL.choose(random).unwrap()),
        FabricRule::SpliceSpacing(Some(200.0 * length)),
        FabricRule::GreatestLength(Some(100.0 * length)),
        FabricRule::GarmentsTogether(random.random()),
        FabricRule::FillByArea(random.random()),
        FabricRule::Price(Some(Price::PerMetre(length))),
    ];
    rules.choose(random).unwrap().clone()
}

/// An edit, and the names of the facts that it may change.
fn random_edit(project: &Project, folder: &Path, random: &mut Random) -> Option<(Edit, Vec<String>)> {
    let (lay, fabric) = (project.lays.choose(random)?, project.fabrics.choose(random)?);
    let piece = *project.pieces().collect::<Vec<_>>().choose(random)?;
    let line = OrderLine { garments: random.random_range(0..3), ..project.order.lines.choose(random)?.clone() };
    let material = [project.materials(), vec![Material::Named("Rib".into())]].concat().choose(random)?.clone();
    let of_lay = |parts: &[&str]| parts.iter().map(|part| lay_name(part, lay, project)).collect();
    Some(match random.random_range(0..22) {
        18 => {
            let limits =
                Limits { most_plies: random.random_range(1..99), over: None, under: 0.03, ..Limits::default() };
            (Edit::SetLimits(fabric.id, limits), vec![format!("limits of {:?}", fabric.material)])
        }
        19 => {
            let colours =
                ["navy", ""].map(|name| Colourway { name: name.into(), garments: Order { lines: vec![line.clone()] } });
            (
                Edit::SetOrder(colours.into()),
                project.order.lines.iter().map(line_name).chain(["colours".into()]).collect(),
            )
        }
        20 => (Edit::SetPliesIn(lay.id, "navy".into(), random.random_range(1..50)), of_lay(&["ratio"])),
        21 => (Edit::Lock(lay.id, random.random()), of_lay(&["ratio"])),
        0..=2 => {
            let rule = random_rule(random);
            // A direction and rotations are two ways to set one thing.
            let turns = [FabricRule::Direction(None), FabricRule::Rotations(None)];
            let is_of_turns = matches!(rule, FabricRule::Direction(_) | FabricRule::Rotations(_));
            let named = if is_of_turns { turns.to_vec() } else { vec![rule.clone()] };
            (Edit::SetFabricRule(fabric.id, rule), named.iter().map(|rule| rule_name(fabric, rule, project)).collect())
        }
        3 => {
            let rules = PieceRules { buffer: random.random_range(0.0..9.0), ..PieceRules::default() };
            (Edit::SetPieceRules(piece.id, rules), vec![format!("rules of {:?}", piece.id)])
        }
        4 => {
            let mut cuts = if random.random() { piece.cuts.clone() } else { Vec::new() };
            cuts.push(Cut { material, quantity: Quantity { as_drawn: random.random_range(0..3), mirrored: 1 } });
            (Edit::SetCuts(piece.id, cuts), vec![format!("cuts of {:?}", piece.id)])
        }
        5 if line.garments >= project.coloured_garments(&line) => {
            (Edit::SetGarments(line.clone()), vec![line_name(&line)])
        }
        6 => (Edit::SetGarmentsOnLay(lay.id, line), of_lay(&["ratio"])),
        7 => (Edit::SetPlies(lay.id, random.random_range(1..50)), of_lay(&["ratio"])),
        8 => (Edit::FollowOrder(lay.id, random.random()), of_lay(&["ratio"])),
        9 => (Edit::AddLay(if random.random_bool(0.2) { Material::All } else { material }), Vec::new()),
        10 => project.can_spare(lay.id).then(|| (Edit::RemoveLay(lay.id), of_lay(&["ratio", "pins", "marker"])))?,
        11 => (Edit::SetPins(lay.id, vec![*lay.marker.as_ref()?.placements.choose(random)?]), of_lay(&["pins"])),
        12 => {
            let path = write_pattern(folder, *FILES.choose(random)?, usize::MAX);
            (Edit::AddStyles(vec![read_files(&[path], &ImportOptions::default()).unwrap().remove(0).reading]), vec![])
        }
        13 => {
            let style = project.styles.choose(random)?;
            let file = FILES.into_iter().find(|(name, _)| style.file.starts_with(name))?;
            write_pattern(folder, file, random.random_range(0..=file.1.len()));
            let reading = read_again(style, project.unit, style.source.as_ref()?).unwrap().reading;
            (Edit::ReloadStyle(style.id, Box::new(reading)), Vec::new())
        }
        _ => {
            let job = project.job(lay);
            let count = job.copies().ok()?.len();
            let places: Vec<_> = (0..count).map(|index| (100.0 * index as f64 + 80.0, 90.0)).collect();
            let mut marker = laid_at(&job, &places);
            marker.length = 100.0 * count as f64 + 100.0;
            (Edit::SetMarker(lay.id, Arc::new(marker)), of_lay(&["marker"]))
        }
    })
}

/// The same for what the piece editor does. A piece that changes its shape or grain moves on the markers that hold it.
fn random_correction(project: &Project, random: &mut Random) -> Option<(Vec<Edit>, Vec<String>)> {
    let piece = *project.pieces().collect::<Vec<_>>().choose(random)?;
    let sizes = || project.pieces().filter(|other| other.is_size_of(piece));
    let holds_it = |lay: &&Lay| {
        let mut placements = lay.pins.iter().chain(lay.marker.iter().flat_map(|marker| &marker.placements));
        placements.any(|placement| sizes().any(|size| size.id == placement.copy.piece))
    };
    let moved = project
        .lays
        .iter()
        .filter(holds_it)
        .flat_map(|lay| ["pins", "marker"].map(|part| lay_name(part, lay, project)));
    let shapes: Vec<String> = sizes().map(|size| format!("shape of {:?}", size.id)).collect();
    let allowance = Correction::Allowance(Allowance { width_mm: 3.0, edge: None });
    let steps = [
        allowance,
        Correction::Mirror,
        Correction::Grain(90.0),
        Correction::Name(format!("piece {}", random.random::<u32>())),
    ];
    Some(match random.random_range(0..4) {
        0 => (edits_to_duplicate(project, &[piece.id], None).unwrap(), Vec::new()),
        1 => (project.pieces().count() > 5).then(|| (edits_to_delete(project, &[piece.id]), shapes))?,
        _ => (edits_to_correct(project, &[piece.id], steps.choose(random)?).unwrap(), moved.chain(shapes).collect()),
    })
}

fn assert_only_named_facts_changed(before: &Project, after: &Project, named: &[String], edit: &str) {
    let after = facts(after);
    for (name, fact) in facts(before).into_iter().filter(|(name, _)| !named.contains(name)) {
        match after.get(&name) {
            Some(now) => assert_eq!(now.value, fact.value, "{edit} changed the {name}"),
            None => assert!(fact.is_untouched, "{edit} lost the {name}"),
        }
    }
}

/// The state keeps what it can from edit to edit. It must say of each marker what the verifier says afresh.
fn assert_verdicts_are_fresh(state: &State) -> usize {
    let mut valid = 0;
    for (lay, shown) in state.project().lays.iter().zip(state.lays()) {
        let job = state.project().job(lay);
        let is_valid = lay.marker.as_ref().is_some_and(|stored| verify(&job, &job.ordered_part_of(stored)).is_ok());
        assert_eq!(*shown.job, job);
        assert_eq!(shown.marker.as_ref().is_some_and(|checked| checked.breach().is_none()), is_valid);
        valid += usize::from(is_valid);
    }
    valid
}

#[test]
fn an_edit_changes_only_what_it_names_and_no_marker_is_lost() {
    let (mut valid_markers, mut reopened_markers) = (0, 0);
    for seed in 0..60 {
        let (folder, mut random) = (tempfile::tempdir().unwrap(), Random::seed_from_u64(seed));
        let (coat, file) = (write_pattern(folder.path(), FILES[0], usize::MAX), folder.path().join("coat.ron"));
        let Saved { project, settings, .. } = Saved::open(&[coat], &ImportOptions::default()).unwrap();
        let (mut done, mut undone) = (Vec::new(), Vec::new());
        let mut document = Document::new(State::new(project, settings));
        for step in 0..60 {
            let before = Project::clone(document.state().project());
            let expected = match random.random_range(0..12) {
                0 | 1 => {
                    document.undo();
                    done.pop().inspect(|_| undone.push(before.clone())).unwrap_or(before)
                }
                2 => {
                    document.redo();
                    undone.pop().inspect(|_| done.push(before.clone())).unwrap_or(before)
                }
                3 => {
                    document.state().to_saved(None, Vec::new()).write(&file).unwrap();
                    let Saved { project, settings, .. } = Saved::read(&file).unwrap();
                    reopened_markers += project.lays.iter().filter(|lay| lay.marker.is_some()).count();
                    (document, done, undone) = (Document::new(State::new(project, settings)), Vec::new(), Vec::new());
                    before
                }
                _ => {
                    let chosen = match random.random_bool(0.15) {
                        true => random_correction(&before, &mut random),
                        false => {
                            random_edit(&before, folder.path(), &mut random).map(|(edit, named)| (vec![edit], named))
                        }
                    };
                    let Some((edits, named)) = chosen else { continue };
                    let title: String = format!("seed {seed}, step {step}: {edits:?}").chars().take(200).collect();
                    document.change(Cause::Gesture, |state| state.apply(edits)).unwrap();
                    document.end_gesture();
                    let after = Project::clone(document.state().project());
                    assert_only_named_facts_changed(&before, &after, &named, &title);
                    if after != before {
                        done.push(before);
                        undone.clear();
                    }
                    after
                }
            };
            assert!(**document.state().project() == expected, "seed {seed}, step {step}");
            valid_markers += assert_verdicts_are_fresh(document.state());
        }
    }
    assert!(valid_markers > 500 && reopened_markers > 200, "{valid_markers} and {reopened_markers} are too few");
}
