//! A program that uses every public item. It must build and pass with every later release, so it is only added to.

use incertum::{Cancel, Error, Format, ImportOptions, Job, Marker, Settings, Unit};

use super::*;

const SQUARE: &str = r#"{"name": "square", "quantity": 4, "points": [[0, 0], [10, 0], [10, 10], [0, 10]]}"#;

fn nested(job: &Job) -> Result<Marker, Error> {
    let settings = Settings::default().with_seconds(5.0).with_work(0.1).with_seed(3).with_threads(2);
    incertum::nest(job, &settings, &Cancel::default())
}

#[test]
fn lengths_are_millimetres_whatever_the_files_unit() {
    let folder = Folder::new();
    folder.write("squares.json", &format!("[{SQUARE}]"));
    let mut options = ImportOptions::default();
    (options.unit, options.layers, options.join_mm) = (Some(Unit::Cm), Vec::new(), Some(1.0));
    (options.holes, options.no_pairs, options.unfold) = (true, true, true);
    let mut job = incertum::load(&[folder.path("squares.json")], &options).unwrap();
    assert_eq!(job.warnings(), ["no width is given, so 150 cm is assumed"]);
    job.set_width_mm(100.0);
    let marker = nested(&job).unwrap();
    assert_eq!((job.width_mm(), marker.length_mm(), marker.efficiency()), (100.0, 400.0, 1.0));
    assert_eq!(incertum::verify(&job, &marker), Ok(()));

    let refusal = incertum::export_file(&job, &marker, folder.path("squares.json")).unwrap_err();
    assert!(refusal.cause().contains("overwrite an input"));
    incertum::export_file(&job, &marker, folder.path("marker.svg")).unwrap();
    assert_eq!(folder.read("marker.svg").into_bytes(), incertum::export(&job, &marker, Format::Svg).unwrap());

    job.set_gap_mm(5.0);
    assert!(incertum::verify(&job, &marker).is_err() && incertum::export(&job, &marker, Format::Svg).is_err());
    job.set_width_mm(99.0);
    let error = nested(&job).unwrap_err();
    assert_eq!((error.file(), error.piece()), (Some("squares.json"), Some("square")));
    assert!(error.to_string().contains(error.remedy()));
    assert_eq!(
        [Unit::Mm, Unit::Cm, Unit::Inch].map(|unit| unit.to_string().parse()),
        [Unit::Mm, Unit::Cm, Unit::Inch].map(Ok)
    );
}

#[test]
fn a_piece_that_cannot_be_read_is_not_left_out_unasked() {
    let folder = Folder::new();
    folder.write("job.json", &format!(r#"[{SQUARE}, {{"name": "line", "points": [[0, 0], [1, 1], [2, 2]]}}]"#));
    let mut job = incertum::load(&[folder.path("job.json")], &ImportOptions::default()).unwrap();
    assert!(nested(&job).unwrap_err().cause().contains("would lack a piece"));
    job.allow_missing_pieces();
    assert_eq!(nested(&job).unwrap().length_mm(), 10.0);
}

#[test]
fn a_project_is_nested_on_another_thread_cancelled_and_written_in_every_format() {
    use Format::*;
    let mut job = incertum::load(&[source("tests/fixtures/project/format-1.ron")], &ImportOptions::default()).unwrap();
    job.set_sizes(&[("M", 1)]).unwrap();
    job.set_material("Tape").unwrap();
    assert_eq!(job.width_mm(), 300.0);
    let cancel = Cancel::default();
    let marker = std::thread::scope(|scope| {
        let search = scope.spawn(|| incertum::nest(&job, &Settings::default().with_work(1e9), &cancel));
        cancel.cancel();
        search.join().unwrap().unwrap()
    });
    assert!(cancel.is_cancelled());
    for format in [Svg, SvgCutLines, Dxf, Hpgl, Pdf, PdfA4, PdfLetter, PdfReport, Png, Json] {
        assert!(!incertum::export(&job, &marker, format).unwrap().is_empty());
    }
    assert_eq!(Format::of_path(Path::new("a.a4.pdf")), Ok(PdfA4));
    let _: fn() -> std::process::ExitCode = incertum::run_command_line;
}
