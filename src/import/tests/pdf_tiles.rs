//! PDFs whose pages are tiles of one sheet.

use super::pdf::asks;
use super::pdf_writing::*;
use super::*;
use crate::geometry::{point, ring_edges};
use crate::model::{Choice, QuestionKind, Tiles};

/// It runs over three tiles across and two down.
const CORNERS: [(f64, f64); 5] = [(40.0, 60.0), (520.0, 30.0), (490.0, 470.0), (300.0, 520.0), (70.0, 440.0)];
const AREA: f64 = 197_850.0;
const FRAME: &str = "10 10 190 277 re S\n";

/// Tiles are counted row by row from the top left.
fn corner_of(tile: usize, pitch: Point) -> Point {
    point((tile % 3) as f64 * pitch.x, (1 - tile / 3) as f64 * pitch.y)
}

/// Each page draws the whole piece through a clip, after a page of instructions.
pub(super) fn whole_lines() -> Vec<u8> {
    let piece = CORNERS.map(|(x, y)| format!("{x} {y}")).join(" l ").replacen(" l", " m", 1) + " l s\n";
    let drawing = piece + &text(185.0, 200.0, 10.0, "Bodice") + &text(250.0, 150.0, 6.0, "Cut 2");
    let tile = |pdf: Pdf, tile: usize| {
        let Point { x, y } = -corner_of(tile, point(190.0, 277.0));
        let caption = text(90.0, 290.0, 20.0, &format!("A{tile}")) + &text(50.0, 150.0, 30.0, "Sample");
        pdf.page(A4, &format!("{FRAME}{caption}q 8 8 194 281 re W n 1 0 0 1 {x} {y} cm\n{drawing}Q"))
    };
    (0..6).fold(Pdf::default().page(A4, &prose()), tile).bytes()
}

/// The tiles in this order, each with just its own stretches of the outline and `overlap` of its neighbours'.
pub(super) fn cut_lines(order: &[usize], overlap: f64) -> Vec<u8> {
    let page = |pdf: Pdf, &tile: &usize| {
        let corner = corner_of(tile, point(190.0 - overlap, 277.0 - overlap));
        let mut content = String::new();
        for (from, to) in ring_edges(&CORNERS.map(|at| Point::from(at) - corner)) {
            let [across, up] = [(from.x, to.x, 200.0), (from.y, to.y, 287.0)].map(|(from, to, far)| {
                let (near, far) = ((10.0 - from) / (to - from), (far - from) / (to - from));
                (near.min(far), near.max(far))
            });
            let (enters, leaves) = (across.0.max(up.0).max(0.0), across.1.min(up.1).min(1.0));
            let [a, b] = [enters, leaves].map(|share| from + (to - from) * share);
            if leaves > enters {
                content += &format!("{:.3} {:.3} m {:.3} {:.3} l S\n", a.x, a.y, b.x, b.y);
            }
        }
        pdf.page(A4, &content)
    };
    order.iter().fold(Pdf::default(), page).bytes()
}

fn proposal(job: &Pattern) -> String {
    let answers = job.project.styles[0].questions.iter().map(|question| &question.answers[0].choice);
    answers
        .filter_map(|choice| if let Choice::Tiles(tiles) = choice { Some(tiles.to_string()) } else { None })
        .collect()
}

fn with_tiles(file: &[u8], tiles: &str) -> Result<Pattern, Error> {
    let options = ImportOptions { tiles: Some(tiles.parse().unwrap()), ..ImportOptions::default() };
    read_bytes("file", file, &options).map(|loaded| Opened::from(loaded).job)
}

#[test]
fn tiles_that_share_whole_lines_are_joined_and_the_grid_is_asked_about() {
    let job = read(whole_lines());
    assert_eq!((areas(&job), proposal(&job).as_str()), (vec![AREA], "2-7:3:20"));
    let piece = &job.pieces[0];
    assert_eq!((piece.name.as_str(), quantity(piece), piece.marks.inner_lines.len()), ("Bodice", [1, 1], 0));
    let confirmed = with_tiles(&whole_lines(), "2-7:3:2cm").unwrap();
    assert_eq!((&confirmed.pieces, asks(&confirmed, QuestionKind::Tiles)), (&job.pieces, false));
}

#[test]
fn tiles_whose_lines_are_cut_are_joined_in_any_usual_order_and_overlap() {
    for (order, overlap, wanted) in [
        ([0, 1, 2, 3, 4, 5], 0.0, "1-6:3:20"),
        ([0, 1, 2, 3, 4, 5], 12.7, "1-6:3:32.7"),
        ([3, 4, 5, 0, 1, 2], 10.0, "4-6,1-3:3:30"),
        ([0, 3, 1, 4, 2, 5], 5.0, "1,3,5,2,4,6:3:25"),
    ] {
        let job = read(cut_lines(&order, overlap));
        assert_eq!((proposal(&job).as_str(), job.pieces.len()), (wanted, 1));
        assert_near(job.pieces[0].area(), AREA, 2.0);
    }
}

#[test]
fn the_user_can_give_a_grid_that_was_not_found() {
    let file = cut_lines(&[4, 0, 5, 2, 3, 1], 7.3);
    assert_near(with_tiles(&file, "2,6,4,5,1,3:3:27.3").unwrap().pieces[0].area(), AREA, 2.0);
    for (tiles, words) in [
        ("1-7:3:0", "it has no page 7, only 6"),
        ("1-3,2:3:0", "page 2 is named twice"),
        ("1-6:3:210", "as large as a page"),
        ("0:1:0", "no page is named"),
    ] {
        assert_says(with_tiles(&file, tiles).unwrap_err().cause(), words);
    }
}

#[test]
fn pages_with_whole_pieces_are_no_tiles() {
    let job = read(Pdf::default().page(A4, "20 20 150 200 re S").page(A4, "20 20 m 170 20 l 20 220 l s").bytes());
    assert_eq!((areas(&job), asks(&job, QuestionKind::Tiles)), (vec![30_000.0, 15_000.0], false));
}

#[test]
fn a_grid_is_written_as_it_is_read() {
    let tiles: Tiles = "2-4,0,0,7-5:4:1in/-2".parse().unwrap();
    assert_eq!(tiles, Tiles { pages: vec![2, 3, 4, 0, 0, 7, 6, 5], columns: 4, overlap_mm: [25.4, -2.0] });
    assert_eq!(tiles.to_string(), "2-4,0,0,7,6,5:4:25.4/-2");
    assert!(["1-4:2", "1-4:0:0", "a:2:0", "1-4000000000:2:0"].iter().all(|text| text.parse::<Tiles>().is_err()));
}
