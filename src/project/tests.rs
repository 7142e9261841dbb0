use proptest::prelude::*;

use super::Project;
use crate::export::{Format, export};
use crate::import::SAMPLES;
use crate::model::testing::seeded;
use crate::model::{MaterialChoice, verify};
use crate::pipeline::{Budget, Preset};

/// Written by the first release. It must open in every later one, so it is never regenerated.
const FORMAT_1: &str = include_str!("../../tests/fixtures/project/format-1.ron");

fn refusal(text: &str) -> String {
    Project::from_bytes(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn a_project_of_format_1_opens_with_all_that_it_held() {
    let Project { mut job, settings, marker, other_markers } = Project::from_bytes(FORMAT_1.as_bytes()).unwrap();
    assert_eq!((job.name.as_str(), job.fabric.width, job.fabric.gap), ("Apron \"前\"", 900.0, 2.0));
    assert_eq!(job.order.material, MaterialChoice::Only("Twill".into()));
    assert_eq!(
        (job.pieces[0].area(), job.pieces[0].marks.notches.len(), job.pieces[1].quantity.mirrored),
        (237_500.0, 1, 1)
    );
    assert_eq!((settings.budget, settings.seed, settings.opus.cluster_size), (Budget::Work(0.5), 7, 3));
    assert_eq!(
        (job.fabric.selvedge, job.fabric.flaws.len(), job.pins.len(), job.other_fabrics["Tape"].width),
        (5.0, 1, 1, 300.0)
    );
    assert_eq!((job.pieces[1].rules.buffer, job.pieces[1].rules.matching.is_some()), (3.0, true));
    assert_eq!(settings.tsp.solver, crate::tsp::Solver::Heuristic);
    assert_eq!(verify(&job, &marker.unwrap()), Ok(()));
    job.set_material("Tape").unwrap();
    assert_eq!(verify(&job, &other_markers["Tape"]), Ok(()));
}

#[test]
fn what_is_written_does_not_change_without_a_new_version() {
    assert_eq!(Project::from_bytes(FORMAT_1.as_bytes()).unwrap().to_text().unwrap(), FORMAT_1);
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
            let text = FORMAT_1.replacen(&format!("{key}: {held}"), &format!("{key}: {other}"), 1);
            assert!(text != FORMAT_1 && Project::from_bytes(text.as_bytes()).is_ok(), "{key}: {other}");
        }
    }
}

#[test]
fn every_sample_comes_back_exactly() {
    for sample in SAMPLES {
        let project = Project::new(sample.read().unwrap().job, Preset::Paper.settings(), None);
        assert_eq!(Project::from_bytes(project.to_text().unwrap().as_bytes()).as_ref(), Ok(&project));
    }
}

#[test]
fn a_project_saved_again_by_a_windows_editor_is_the_same() {
    let text = FORMAT_1.replace('\n', "\r\n");
    let wide: Vec<u8> = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), wide] {
        assert_eq!(Project::from_bytes(&bytes), Project::from_bytes(FORMAT_1.as_bytes()));
    }
}

#[test]
fn a_project_cannot_name_the_samplers_command() {
    let text = FORMAT_1.replace("solver: Heuristic,", r#"solver: External, sampler: "./my-sampler","#);
    assert!(refusal(&text).contains("`sampler`"));
}

#[test]
fn refusals_say_what_is_wrong() {
    assert!(refusal("").contains("not an Incertum project"));
    assert!(refusal("(incertum_project: 2, new syntax").contains("format 2, and this release reads up to format 1"));
    assert!(refusal(&FORMAT_1[..FORMAT_1.find("order:").unwrap()]).contains("damaged"));
    for (good, bad, cause) in [
        ("width: 900.0", "width: NaN", "no length"),
        ("selvedge: 5.0", "selvedge: NaN", "not a number"),
        ("cluster_size: 3", "cluster_size: 0", "cluster size"),
        ("Listed([0.0, 180.0])", "Step(0.0)", "no angles"),
        ("depth: Some(6.0)", "depth: Some(inf)", "not a number"),
        ("(600.0, 400.0)", "(-50.0, 200.0)", "crosses or touches itself"),
        ("bundle: 0", "bundle: 4294967295", "not ordered"),
        ("pins: [", "pints: [", "`pints`"),
        ("seed: 7", "sead: 7", "`sead`"),
        ("marker: Some(", "market: Some(", "`market`"),
        ("piece: 0", "piece: 7", "a pin holds"),
    ] {
        assert!(FORMAT_1.contains(good), "{good}");
        let refusal = refusal(&FORMAT_1.replacen(good, bad, 1));
        assert!(refusal.contains(cause), "{refusal}");
    }
    let missing = Project::read("no such project.ron".as_ref()).unwrap_err();
    assert_eq!(missing.file(), Some("no such project.ron"));
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_damaged_project_is_refused_or_can_be_saved_again(
        at in 0..FORMAT_1.len(),
        removed in 0..4usize,
        inserted in prop::sample::select(vec!["", "9", "-", "e99", "(", "]", ",", "\"", "NaN"]),
    ) {
        let mut bytes = FORMAT_1.as_bytes().to_vec();
        bytes.splice(at..(at + removed).min(bytes.len()), inserted.bytes());
        match Project::from_bytes(&bytes) {
            Err(error) => prop_assert!(!error.cause().is_empty() && !error.remedy().is_empty()),
            Ok(project) => {
                let exported = project.marker.as_ref().map(|marker| export(&project.job, marker, Format::Svg).is_ok());
                prop_assert_eq!(exported, project.marker.as_ref().map(|marker| verify(&project.job, marker).is_ok()));
                prop_assert!(Project::from_bytes(project.to_text().unwrap().as_bytes()).is_ok());
            }
        }
    }
}
