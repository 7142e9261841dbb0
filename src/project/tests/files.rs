//! Project files of every format: opened, refused, and written again.

use std::path::Path;

use proptest::prelude::*;

use crate::export::{Format, export};
use crate::import::SAMPLES;
use crate::model::testing::seeded;
use crate::model::{Direction, Edit, FabricRule, ImportOptions, Job, Lay, Marker, Material, Project, verify};
use crate::pipeline::{Budget, Preset};
use crate::project::format::to_text;
use crate::project::{Saved, State, read_again};

// Written by releases. They must open in every later one, so they are never regenerated.
const APRON: &str = include_str!("../../../tests/fixtures/project/format-1.ron");
const JACKET: &str = include_str!("../../../tests/fixtures/release-1.0/jacket-1.ron");
const ROTATIONS: &str = include_str!("../../../tests/fixtures/release-1.0/rotations-1.ron");
const VEST: &str = include_str!("../../../tests/fixtures/project/format-2.ron");

fn opened(text: impl AsRef<[u8]>) -> Saved {
    Saved::from_bytes(text.as_ref(), Path::new("/work room")).unwrap()
}

fn written(saved: &Saved) -> String {
    to_text(saved, Path::new("/work room")).unwrap()
}

fn refusal(text: &str) -> String {
    Saved::from_bytes(text.as_bytes(), Path::new("/")).unwrap_err().to_string()
}

fn lay_of<'a>(project: &'a Project, material: &str) -> &'a Lay {
    project.lays_of(&Material::Named(material.to_owned())).next().unwrap()
}

fn job_and_marker(project: &Project, material: &str) -> (Job, Marker) {
    let lay = lay_of(project, material);
    (project.job(lay), Marker::clone(lay.marker.as_ref().unwrap()))
}

#[test]
fn a_project_of_format_1_opens_with_all_that_it_held() {
    let Saved { project, settings, last_lay, .. } = opened(APRON);
    let (job, marker) = job_and_marker(&project, "Twill");
    assert_eq!((job.name.as_str(), job.fabric.width, job.fabric.gap), ("Apron \"前\"", 900.0, 2.0));
    assert_eq!(last_lay, Some(lay_of(&project, "Twill").id));
    assert_eq!(
        (job.pieces[0].area(), job.pieces[0].marks.notches.len(), job.pieces[1].quantity().mirrored),
        (237_500.0, 1, 1)
    );
    assert_eq!((settings.budget, settings.seed, settings.opus.cluster_size), (Budget::Work(0.5), 7, 3));
    assert_eq!((job.fabric.selvedge, job.fabric.flaws.len(), job.pins.len()), (5.0, 1, 1));
    assert_eq!((job.pieces[1].rules.buffer, job.pieces[1].rules.matching.is_some()), (3.0, true));
    assert_eq!(settings.tsp.solver, crate::tsp::Solver::Heuristic);
    assert_eq!(verify(&job, &marker), Ok(()));
    let (job, marker) = job_and_marker(&project, "Tape");
    assert_eq!((job.fabric.width, verify(&job, &marker)), (300.0, Ok(())));
}

#[test]
fn a_project_of_format_2_opens_with_all_that_it_held() {
    let Saved { project, last_lay, runs, .. } = opened(VEST);
    for lay in &project.lays {
        assert_eq!(verify(&project.job(lay), lay.marker.as_ref().unwrap()), Ok(()));
    }
    assert_eq!((project.lays.len(), runs.len(), last_lay), (4, 2, Some(lay_of(&project, "Leather").id)));
    assert_eq!(Vec::from_iter(project.colours.iter().map(|colour| colour.name.as_str())), ["Navy", "Red"]);

    let shell = job_and_marker(&project, "Shell").0.fabric;
    assert_eq!((shell.splice_spacing, shell.limits.most_plies, shell.limits.table_mm), (Some(600.0), 40, Some(3000.0)));
    let (lining, _) = job_and_marker(&project, "Lining");
    assert!(lining.fabric.is_split_roll() && lining.fabric.keeps_garments_together);
    assert!(lining.pieces.iter().all(|piece| !piece.rules.joins.is_empty()));
    let (leather, _) = job_and_marker(&project, "Leather");
    let hide = leather.fabric.stock.iter().find(|sheet| sheet.name == "Hide").unwrap();
    assert_eq!(
        (hide.count, hide.cost, hide.grain_deg, hide.holes.len(), hide.flaws.len()),
        (2, Some(30.0), 10.0, 1, 1)
    );
    assert_eq!((leather.pins.len(), leather.fabric.fills_by_area), (1, true));
    assert!(leather.pieces.iter().all(|piece| project.piece(piece.id).unwrap().corrections.steps.len() == 2));
}

#[test]
fn each_fabric_of_format_1_keeps_its_own_rules_and_each_lay_its_own_pins() {
    let project = opened(JACKET).project;
    let rules_of = |material| {
        let job = project.job(lay_of(&project, material));
        let described = job.fabric.rules().into_iter().map(|rule| rule.described(job.unit));
        let rules: Vec<_> = described.filter_map(|(name, value)| Some(format!("{name} {}", value?))).collect();
        (rules.join("; "), job.pins.len())
    };
    let shell = "Width 1500 mm; Gap 3 mm; Direction per-garment; Flipping not allowed; Tilt 2 degrees; \
        Selvedge 12 mm; End allowance 15 mm; Shrinkage in length 2%; Shrinkage in width 1.5%; \
        Repeat along 80 mm from 10 mm; Repeat across 60 mm from 5 mm; Even repeat yes; Match tolerance 2 mm; Flaws 1; \
        Greatest length 6000 mm; Price 18.50 a metre";
    let lining = "Width 1400 mm; Gap 0 mm; Direction two-way; Flipping not allowed; Selvedge 8 mm; Spreading folded; \
        Greatest length 4000 mm; Price 5.00 a metre";
    let fusing =
        "Width 900 mm; Gap 1 mm; Direction four-way; Flipping allowed; Greatest length 2000 mm; Price 3.00 a yard";
    assert_eq!(rules_of("Shell"), (shell.to_owned(), 2));
    assert_eq!(rules_of("Lining"), (lining.to_owned(), 0));
    assert_eq!(rules_of("Fusing"), (fusing.to_owned(), 0));
    let tab = project.pieces().find(|piece| piece.name == "Tab").unwrap();
    assert_eq!((tab.cuts.len(), tab.warnings[0].to_string().contains("cut from every one")), (3, true));
}

#[test]
fn job_wide_rotations_keep_their_markers_and_say_which_direction_they_override() {
    let mut project = opened(ROTATIONS).project;
    let (shell, marker) = job_and_marker(&project, "Shell");
    assert_eq!(verify(&shell, &marker), Ok(()));
    let warning = shell.fabric.overridden_direction().unwrap().to_string();
    assert!(warning.contains("90,270") && warning.contains("one-way direction of material Shell"), "{warning}");

    project.apply(Edit::SetFabricRule(shell.fabric.id, FabricRule::Direction(Some(Direction::OneWay)))).unwrap();
    let (shell, marker) = job_and_marker(&project, "Shell");
    assert!(shell.fabric.overridden_direction().is_none() && verify(&shell, &marker).is_err());
    let (fusing, marker) = job_and_marker(&project, "Fusing");
    assert_eq!(verify(&fusing, &marker), Ok(()));
}

#[test]
fn the_choices_of_format_1_that_its_fixture_lacks_open_too() {
    for (key, held, others) in [
        ("unit", "Mm", "Cm|Inch"),
        ("material", r#"Only("Twill")"#, "All|Unchosen"),
        ("direction", "Some(TwoWay)", "Some(PerGarment)|Some(FourWay)|Some(Free)"),
        ("price", "Some(PerMetre(12.5))", "Some(PerYard(11.0))"),
        ("budget", "Work(0.5)", "Seconds(10.0)"),
        ("oversize", "Skip", "Stop"),
        ("solver", "Heuristic", "Exact|Qaoa|Ansatz|External"),
        ("optimiser", "Cobyla", "Bfgs|LBfgsB|Slsqp|Spsa"),
        ("start", "Random", "Ramp"),
        ("external_circuit", "Qaoa", "Ansatz"),
    ] {
        for other in others.split('|') {
            let saved = opened(APRON.replacen(&format!("{key}: {held}"), &format!("{key}: {other}"), 1));
            assert_ne!(saved, opened(APRON), "{key}: {other}");
            assert_eq!(opened(written(&saved)), saved, "{key}: {other}");
        }
    }
}

#[test]
fn every_sample_and_every_migrated_project_comes_back_exactly() {
    let samples = SAMPLES.iter().map(|sample| Saved {
        project: Project::of(vec![sample.read(&ImportOptions::default()).unwrap().reading]).unwrap(),
        settings: Preset::Paper.settings(),
        ..Saved::default()
    });
    for saved in samples.chain([APRON, JACKET, ROTATIONS, VEST].map(opened)) {
        let text = written(&saved);
        assert!(text.contains("incertum_project: 2,"));
        assert_eq!(opened(text), saved);
    }
}

#[test]
fn a_folder_that_is_moved_whole_still_reloads_its_pattern() {
    let root = tempfile::tempdir().unwrap();
    let (before, after) = (root.path().join("before"), root.path().join("after"));
    std::fs::create_dir_all(before.join("patterns")).unwrap();
    std::fs::write(before.join("patterns/shirt.dxf"), SAMPLES[0].bytes).unwrap();
    let options = ImportOptions { no_pairs: true, ..ImportOptions::default() };
    Saved::open(&[before.join("patterns/shirt.dxf")], &options).unwrap().write(&before.join("shirt.ron")).unwrap();
    std::fs::rename(&before, &after).unwrap();

    let project = Saved::read(&after.join("shirt.ron")).unwrap().project;
    let (style, source) = (&project.styles[0], project.styles[0].source.as_ref().unwrap());
    assert_eq!(source.options, options);
    assert_eq!(read_again(style, project.unit, source).unwrap().reading.style.pieces, style.pieces);
}

#[test]
fn a_project_saved_again_by_a_windows_editor_is_the_same() {
    for original in [APRON.to_owned(), written(&opened(APRON))] {
        let text = original.replace('\n', "\r\n");
        let wide: Vec<u8> = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
        for bytes in [format!("\u{feff}{text}").into_bytes(), wide] {
            assert_eq!(opened(bytes), opened(&original));
        }
    }
}

#[test]
fn a_project_saved_again_in_a_code_page_is_refused_rather_than_misread() {
    let error = Saved::from_bytes(&encoding_rs::SHIFT_JIS.encode(APRON).0, Path::new("/")).unwrap_err();
    assert!(error.cause().contains("not UTF-8"), "{error}");
}

#[test]
fn the_samplers_command_is_neither_saved_nor_opened() {
    let mut saved = opened(APRON);
    saved.settings.tsp.sampler = "secret".into();
    assert!(!written(&saved).contains("secret"));
    for text in [APRON.to_owned(), written(&saved)] {
        let planted = text.replace("solver: Heuristic,", r#"solver: External, sampler: "./my-sampler","#);
        assert!(refusal(&planted).contains("`sampler`"));
    }
}

#[test]
fn refusals_say_what_is_wrong() {
    assert!(refusal("").contains("not an Incertum project"));
    assert!(refusal("(incertum_project: 3, new syntax").contains("format 3, and this release reads up to format 2"));
    let in_both = [
        ("width: 900.0", "width: NaN", "no length"),
        ("selvedge: 5.0", "selvedge: NaN", "not a number"),
        ("cluster_size: 3", "cluster_size: 0", "cluster size"),
        ("Listed([0.0, 180.0])", "Step(0.0)", "no angles"),
        ("depth: Some(6.0)", "depth: Some(inf)", "not a number"),
        ("(600.0, 400.0)", "(-50.0, 200.0)", "crosses or touches itself"),
        ("pins: [", "pints: [", "`pints`"),
        ("seed: 7", "sead: 7", "`sead`"),
        ("marker: Some(", "market: Some(", "`market`"),
        ("piece: 0", "piece: 7", "a pin holds"),
    ];
    let in_first = [("bundle: 0", "bundle: 4294967295", "not ordered")];
    let in_second = [
        ("fabric: 1,", "fabric: 9,", "has no lay"),
        ("id: 2,\n      fabric", "id: 1,\n      fabric", "two lays have one id"),
        ("last_lay: Some(1)", "last_lay: Some(9)", "last lay"),
    ];
    for (text, own) in [(APRON.to_owned(), in_first.as_slice()), (written(&opened(APRON)), in_second.as_slice())] {
        assert!(refusal(&text[..text.find("order:").unwrap()]).contains("damaged"));
        for (good, bad, cause) in in_both.iter().chain(own) {
            assert!(text.contains(good), "{good}");
            let refusal = refusal(&text.replacen(good, bad, 1));
            assert!(refusal.contains(cause), "{refusal}");
        }
    }
    let missing = Saved::read("no such project.ron".as_ref()).unwrap_err();
    assert_eq!(missing.file(), Some("no such project.ron"));
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn a_damaged_project_is_refused_or_can_be_saved_again(
        is_migrated in prop::bool::ANY,
        place in 0.0..1.0f64,
        removed in 0..4usize,
        inserted in prop::sample::select(vec!["", "9", "-", "e99", "(", "]", ",", "\"", "NaN"]),
    ) {
        let mut bytes = if is_migrated { written(&opened(APRON)).into_bytes() } else { APRON.into() };
        let at = (place * bytes.len() as f64) as usize;
        bytes.splice(at..(at + removed).min(bytes.len()), inserted.bytes());
        match Saved::from_bytes(&bytes, Path::new("/")) {
            Err(error) => prop_assert!(!error.cause().is_empty() && !error.remedy().is_empty()),
            Ok(saved) => {
                let state = State::new(saved.project.clone(), saved.settings.clone());
                for checked in state.lays().iter().filter_map(|lay| lay.marker.as_ref()) {
                    let is_exported = export(checked.job(), checked.marker(), Format::Svg).is_ok();
                    prop_assert_eq!(is_exported, checked.breach().is_none());
                }
                prop_assert_eq!(opened(written(&saved)), saved);
            }
        }
    }
}
