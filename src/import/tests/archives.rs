//! Zip archives of patterns.

use super::pdf::asks;
use super::pdf_writing::{A4, Pdf, prose, sheet};
use super::writing::*;
use super::*;
use crate::import::{Loaded, read_source};
use crate::model::QuestionKind;

/// Each file as its name, its packed bytes, its stated size and its checksum.
fn archive_of(files: impl IntoIterator<Item = (String, Vec<u8>, usize, u32)>) -> Vec<u8> {
    let (mut bytes, mut list, mut count) = (Vec::new(), Vec::new(), 0_u16);
    let wide = |number: usize| (number as u32).to_le_bytes();
    for (name, packed, size, checksum) in files {
        let (version_flags_method_time, name) = ([20, 0, 0, 0, 8, 0, 0, 0, 0, 0], name.as_bytes());
        let numbers = [checksum as usize, packed.len(), size, name.len()].map(wide).concat();
        let header = [&version_flags_method_time[..], &numbers].concat();
        list.extend([b"PK\x01\x02\x14\0", &header[..], &[0; 10], &wide(bytes.len()), name].concat());
        bytes.extend([b"PK\x03\x04", &header[..], name, &packed].concat());
        count += 1;
    }
    let end =
        [&b"PK\x05\x06\0\0\0\0"[..], &count.to_le_bytes().repeat(2), &wide(list.len()), &wide(bytes.len()), &[0; 2]];
    let end = end.concat();
    [bytes, list, end].concat()
}

pub(in crate::import) fn zipped(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    archive_of(files.iter().map(|(name, bytes)| {
        let bytes = bytes.as_ref();
        (name.to_string(), miniz_oxide::deflate::compress_to_vec(bytes, 1), bytes.len(), crc32fast::hash(bytes))
    }))
}

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn open(&self, archive: &[u8], choose: impl FnOnce(&mut ImportOptions)) -> Result<Vec<Loaded>, Error> {
        let (path, mut options) = (self.0.path().join("patterns.zip"), ImportOptions::default());
        std::fs::write(&path, archive).unwrap();
        choose(&mut options);
        read_files(&[path], &options)
    }
}

fn job_of(files: &[Loaded]) -> Pattern {
    Pattern::of(files.iter().map(|file| file.reading.clone()).collect())
}

fn refused(archive: &[u8]) -> String {
    Folder::new().open(archive, |_| {}).unwrap_err().to_string()
}

fn square(side: f64) -> Vec<u8> {
    file("9\n$INSUNITS\n70\n4\n", "", &rectangle("0", (0.0, 0.0), (side, side))).into()
}

#[test]
fn each_pattern_is_a_style_graded_by_its_table_and_other_files_are_listed() {
    let archive = zipped(&[
        ("set/Panel.DXF", grading::ruled_panel("").into_bytes()),
        ("set/panel.rul", RULES.into()),
        ("other/panel.rul", b"not this one".into()),
        ("__MACOSX/set/._Panel.DXF", b"\0\x05".into()),
        ("square.dxf", square(300.0)),
        ("booklet.pdf", Pdf::default().page(A4, &prose()).bytes()),
        ("photo.jpg", b"x".into()),
    ]);
    let files = Folder::new().open(&archive, |_| {}).unwrap();
    let [graded, plain] = &files[..] else { panic!("{} styles", files.len()) };
    assert!(graded.reading.style.pieces.len() > 1 && plain.reading.style.file == "square.dxf");
    let skipped: Vec<&str> = graded.skipped.iter().map(|kind| kind.what.as_str()).collect();
    assert_eq!(skipped, ["file photo.jpg", "file booklet.pdf"]);
    assert!(!asks(&job_of(&files), QuestionKind::Archive) && !asks(&job_of(&files), QuestionKind::Twins));
}

#[test]
fn a_style_is_read_again_from_its_own_file_in_the_archive() {
    let folder = Folder::new();
    let files = folder.open(&zipped(&[("a.dxf", square(200.0)), ("b.dxf", square(300.0))]), |_| {}).unwrap();
    let area_now = |archive: &[(&str, Vec<u8>)]| {
        folder.open(&zipped(archive), |_| {}).unwrap();
        read_source(files[1].reading.style.source.as_ref().unwrap()).map(|again| areas(&job_of(&[again])))
    };
    assert_eq!(area_now(&[("a.dxf", square(200.0)), ("b.dxf", square(400.0))]).unwrap(), [160_000.0]);
    let lost = area_now(&[("a.dxf", square(200.0)), ("c.dxf", square(400.0))]).unwrap_err();
    assert_says(lost.cause(), "it holds 2 patterns");
}

#[test]
fn files_can_be_chosen_by_name() {
    let archive = zipped(&[("a.dxf", square(200.0)), ("in/b.dxf", square(300.0)), ("more.zip", Vec::new())]);
    let open = |name: &str| Folder::new().open(&archive, |options| options.members = vec![name.to_owned()]);
    assert_eq!(areas(&job_of(&open("B.dxf").unwrap())), [90_000.0]);
    assert_says(&open("c.dxf").unwrap_err().to_string(), "Choose among a.dxf, in/b.dxf");
}

#[test]
fn one_pattern_in_several_files_is_cut_once_and_asked_about() {
    let archive = zipped(&[("A0 print.pdf", sheet("9 9 300 300 re S")), ("top.dxf", square(300.0))]);
    let folder = Folder::new();
    let read = |files: &[Loaded]| {
        let names: Vec<String> = files.iter().map(|file| file.reading.style.file.clone()).collect();
        (names.join(" "), asks(&job_of(files), QuestionKind::Twins))
    };
    let open = folder.open(&archive, |_| {}).unwrap();
    assert_eq!(read(&open), ("top.dxf".to_owned(), true));
    let mut source = open[0].reading.style.source.clone().unwrap();
    let twins = open[0].reading.style.questions.iter().find(|question| question.kind == QuestionKind::Twins).unwrap();
    source.options.choose(twins.kind, &twins.answers[1].choice);
    assert_eq!(read(&[read_source(&source).unwrap()]), ("A0 print.pdf".to_owned(), false));
}

#[test]
fn a_pattern_that_cannot_be_read_is_asked_about() {
    let archive = zipped(&[("good.dxf", square(200.0)), ("bad.svg", b"<svg".into())]);
    let folder = Folder::new();
    let open = folder.open(&archive, |_| {}).unwrap();
    let again = || job_of(&[read_source(open[0].reading.style.source.as_ref().unwrap()).unwrap()]);
    assert!(asks(&job_of(&open), QuestionKind::Archive) && asks(&again(), QuestionKind::Archive));
    folder.open(&zipped(&[("good.dxf", square(200.0)), ("bad.svg", APRON.into())]), |_| {}).unwrap();
    assert_eq!(areas(&again()), [40_000.0]);
    assert_warns(&again(), "were skipped: bad.svg");
    let answered = Folder::new().open(&archive, |options| options.answers.push(("archive".into(), "skip".into())));
    assert!(!asks(&job_of(&answered.unwrap()), QuestionKind::Archive));
}

#[test]
fn archives_that_are_damaged_empty_nested_or_too_large_are_refused() {
    let whole = zipped(&[("a.dxf", square(200.0))]);
    assert_says(&refused(&whole[..whole.len() - 30]), "cut short or damaged");
    assert_says(&refused(&zipped(&[("notes.txt", "x")])), "it holds no pattern, only: notes.txt");
    assert_says(&refused(&zipped(&[("a.dxf", square(200.0)), ("inner.zip", whole)])), "archives in archives");
    let bomb = |size: usize| archive_of([("a.dxf".to_owned(), pdf_refusals::bomb(), size, 0)]);
    assert_says(&refused(&bomb(100_000_001)), "unpacks to more than 100 MB");
    assert_says(&refused(&bomb(1000)), "unpacks to more than its archive states");
    let wrong_sum = archive_of([("a.dxf".to_owned(), miniz_oxide::deflate::compress_to_vec(b"0", 1), 1, 0)]);
    assert_says(&refused(&wrong_sum), "it is damaged in its archive");
    let many = archive_of((0..201).map(|number| (format!("{number}.dxf"), Vec::new(), 0, 0)));
    assert_says(&refused(&many), "more than 200 patterns");
}
