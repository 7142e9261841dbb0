//! PDFs of whole sheets.

use super::pdf_writing::*;
use super::*;
use crate::model::{Answer, QuestionKind};

const PANEL: &str = "100 100 m 500 100 l 400 400 l 100 400 l s\n";
const PANEL_AREA: f64 = 105_000.0;

pub(super) fn asks(job: &Pattern, kind: QuestionKind) -> bool {
    job.project.styles.iter().flat_map(|style| &style.questions).any(|question| question.kind == kind)
}

/// Sizes on layers, a form, a curve, dashes and two kinds of font.
pub(super) fn assortment() -> Vec<u8> {
    let content = [
        on_layer("M", "[4 2] 0 d 100 100 300 400 re S"),
        on_layer("S", "100 100 m 380 100 l 380 480 l 100 480 l h S"),
        on_layer("Marks", &("q 1 0 0 1 500 100 cm /Pocket Do Q\n".to_owned() + &text(200.0, 300.0, 9.0, "Cut 2"))),
        "BT /Coded 12 Tf 200 350 Td [<00010002> 20 <0003>] TJ ET\n".to_owned(),
        "150 150 m 155 150 l 158 150 m 163 150 l 166 150 m 171 150 l S\n".to_owned(),
    ];
    (Pdf::default().layer("M", "Size M", true).layer("S", "Size S", false).layer("Marks", "Markings", true))
        .form("Pocket", "/Matrix[2 0 0 2 0 0]", "0 0 m 100 0 l 100 50 l 100 50 0 50 0 50 c b")
        .coded_font("Coded", "1 beginbfchar <0001> <0054> endbfchar 1 beginbfrange <0002> <0003> <006F> endbfrange")
        .page(A0, &content.concat())
        .bytes()
}

#[test]
fn a_sheet_is_read_at_its_printed_size_however_the_page_is_turned_or_scaled() {
    let size = |entries: &str| {
        let piece = only_piece(Pdf::default().page_with(A0, entries, PANEL).bytes());
        places([piece.outline.bounds().size()])[0]
    };
    assert_eq!([size(""), size("/Rotate 90"), size("/UserUnit 2")], [(400., 300.), (300., 400.), (800., 600.)]);
    let turned = only_piece(Pdf::default().page_with(A0, "/Rotate 90", PANEL).bytes());
    assert_eq!(places(turned.outline.points().to_vec()), [(100., 341.), (100., 741.), (400., 441.), (400., 741.)]);
    let halved = read_with(sheet(PANEL), |options| options.mm_per_unit = Some(25.4 / 144.0));
    assert_eq!(areas(&halved.job), [PANEL_AREA / 4.0]);
}

#[test]
fn only_what_is_painted_is_read_and_only_once() {
    let unpainted = "0 0 841 1189 re f 50 50 700 700 re W n 1 g 600 600 90 90 re f 0 g 2000 0 300 300 re S\n";
    let picture = "BI /W 1 /H 1 ID (\u{e9}EI\u{e9} EI\n";
    let job = read(sheet(&[unpainted, picture, &PANEL.replace(" s", " f"), PANEL].concat()));
    assert_eq!(areas(&job), [PANEL_AREA]);
    assert!(!job.warnings().concat().contains("over another"));
}

#[test]
fn packed_content_is_read() {
    let content = b"0 0 720 360 re S";
    let hex: String = deflated(content).iter().map(|byte| format!("{byte:02x}")).collect();
    for (filter, data) in [
        ("/FlateDecode", deflated(content)),
        ("[/ASCIIHexDecode/FlateDecode]", hex.into_bytes()),
        ("/ASCII85Decode", br#"0H`%l2_m'01H$p0Eb-@l~>"#.to_vec()),
    ] {
        let mut pdf = Pdf::default();
        let stream = pdf.stream(&format!("/Filter{filter}"), data);
        assert_eq!(areas(&read(pdf.page_of(A0, "", stream).bytes())), [254.0 * 127.0], "{filter}");
    }
}

#[test]
fn layers_that_name_sizes_are_sizes_and_share_the_other_layers() {
    let job = read(assortment());
    let found: Vec<_> = job.pieces.iter().map(|it| (it.title(), it.area().round(), quantity(it))).collect();
    let wanted = [
        ("Top S", 106_400.0, [1, 1]),
        ("piece 2 S", 20_000.0, [1, 0]),
        ("Top M", 120_000.0, [1, 1]),
        ("piece 2 M", 20_000.0, [1, 0]),
    ];
    assert_eq!(found, wanted.map(|(title, area, quantity)| (title.to_owned(), area, quantity)));
    let one = read_with(assortment(), |options| options.layers = vec!["size m".to_owned()]).job;
    assert_eq!((areas(&one), one.pieces[0].size.as_deref()), (vec![120_000.0], Some("M")));
}

#[test]
fn sizes_are_known_by_their_usual_names() {
    let sizes = |names: [&str; 2]| {
        let content = on_layer("A", "100 100 300 400 re S") + &on_layer("B", "500 100 300 300 re S");
        let pdf = Pdf::default().layer("A", names[0], true).layer("B", names[1], true).page(A0, &content);
        read(pdf.bytes()).pieces.iter().filter_map(|piece| piece.size.clone()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(sizes(["Gr. 104", "Gr\\366\\337e 98"]), "98 104");
    assert_eq!(sizes(["2XL", "XS"]), "XS 2XL");
    assert_eq!(sizes(["Taille 2T", "Talla 3-4"]), "2T 3-4");
    assert_eq!([sizes(["Layer 1", "Layer 2"]), sizes(["Grid", "Size chart"]), sizes(["M", "Text"])], ["", "", ""]);
}

#[test]
fn a_hidden_layer_is_offered_but_not_read() {
    let content = PANEL.to_owned() + &on_layer("Extra", "600 100 200 200 re S");
    let opened = read_with(Pdf::default().layer("Extra", "Variant", false).page(A0, &content).bytes(), |_| {});
    assert_eq!(areas(&opened.job), [PANEL_AREA]);
    assert!(opened.layers.iter().any(|layer| layer.name == "Variant" && !layer.chosen));
}

#[test]
fn dashes_that_are_drawn_one_by_one_make_an_outline_with_its_corners() {
    let corners = [(100.0, 100.0), (400.0, 100.0), (400.0, 300.0), (100.0, 300.0)].map(Point::from);
    let (mut stroked, mut filled) = (Vec::new(), String::new());
    for (from, to) in crate::geometry::ring_edges(&corners) {
        let length = crate::geometry::norm(to - from);
        for start in (2..length as usize).step_by(10) {
            let [a, b] = [start, start + 6].map(|mm| from + (to - from) * (mm as f64 / length));
            stroked.push(format!("{} {} m {} {} l S\n", a.x, a.y, b.x, b.y));
            let dash = crate::geometry::Bounds::of([a, b]).grown(0.25);
            filled += &format!("{} {} {} {} re f\n", dash.min.x, dash.min.y, dash.size().x, dash.size().y);
        }
    }
    stroked.sort();
    for content in [stroked.concat(), filled] {
        assert_eq!(areas(&read(sheet(&content))), [60_000.0]);
    }
}

#[test]
fn a_row_of_ticks_is_no_dashed_line() {
    let ticks: String = (0..5).map(|step| format!("{x} 200 m {x} 206 l S\n", x = 200 + 4 * step)).collect();
    assert_eq!(only_piece(sheet(&(ticks + PANEL))).marks.inner_lines.len(), 5);
}

#[test]
fn a_gap_that_a_thick_line_hides_is_closed() {
    let gapped = |pen: f64| sheet(&format!("{pen} w 101 100 m 500 100 l 400 400 l 100 400 l 100 100 l S"));
    assert_eq!(areas(&read(gapped(1.2))), [PANEL_AREA]);
    assert_says(&refusal(gapped(0.2)), "gap of 1 mm");
}

#[test]
fn text_is_joined_into_labels_and_the_largest_names_the_piece() {
    let split = "BT /F 8 Tf 0 1 -1 0 200 200 Tm [(C) 30 (ut) -400] TJ (4) Tj ET\n";
    let labels =
        [text(150., 350., 4., "hem"), text(150., 150., 12., "Yoke"), text(120., 120., 20., "www.shop.example")];
    let piece = only_piece(sheet(&[PANEL, split, &labels.concat()].concat()));
    assert_eq!((piece.name.as_str(), quantity(&piece)), ("Yoke", [2, 2]));
    let unknown =
        Pdf::default().coded_font("C", "").page(A0, &format!("{PANEL} BT /C 9 Tf 200 200 Td <00010002> Tj ET"));
    assert_warns(&read(unknown.bytes()), "2 letters are in a font that does not say which they are");
}

#[test]
fn the_key_to_the_sizes_is_no_piece() {
    let entry = |(y, name): (f64, &str)| format!("600 {y} m 625 {y} l S\n") + &text(628.0, y - 2.0, 6.0, name);
    let key = [(900.0, "Size 8"), (891.0, "Size 10"), (882.0, "Size 12")].map(entry).concat();
    let opened = read_with(sheet(&(key + PANEL)), |_| {});
    assert_eq!((areas(&opened.job), lost_pieces(&opened.job)), (vec![PANEL_AREA], vec![]));
    assert!(opened.skipped.iter().any(|kind| kind.what == "line of the key to sizes" && kind.count == 3));
}

#[test]
fn several_sheets_are_all_read_but_not_the_instructions() {
    let instructions = prose() + "20 20 100 60 re S q 100 0 0 60 20 20 cm /Photo Do Q";
    let pdf = Pdf::default().picture("Photo").page(A4, &instructions).page(A0, PANEL).page(A0, "99 99 200 300 re S");
    let job = read(pdf.bytes());
    assert_eq!(areas(&job), [PANEL_AREA, 60_000.0]);
    assert_warns(&job, "only instructions were found on page 1");
    assert!(!asks(&job, QuestionKind::Pages) && !asks(&job, QuestionKind::Tiles));
}

#[test]
fn a_large_drawing_among_instructions_is_asked_about() {
    let file = Pdf::default().page(A4, &(prose() + "20 20 m 120 20 l 20 120 l s")).page(A0, PANEL).bytes();
    let open = read(&file);
    assert_eq!((areas(&open), asks(&open, QuestionKind::Pages)), (vec![PANEL_AREA], true));
    let answered = read_with(&file, |options| options.answers.push(("pages".into(), "read".into()))).job;
    assert_eq!((areas(&answered), asks(&answered, QuestionKind::Pages)), (vec![PANEL_AREA, 5000.0], false));
}

#[test]
fn sizes_with_no_layers_are_told_apart_by_their_key() {
    let pens = [("Size 8", "1 0 0 RG [] 0 d"), ("Size 10", "0 G [4 2] 0 d"), ("Size 12", "0 G [] 0 d")];
    let mut content = "1 w 600 100 100 100 re S 0.5 w\n".to_owned();
    for (step, (name, pen)) in (0..).zip(pens) {
        let y = 900.0 - 9.0 * f64::from(step);
        content += &format!("{pen} 600 {y} m 625 {y} l S 100 100 {} 400 re S\n", 300 + 10 * step);
        content += &text(628.0, y - 2.0, 6.0, name);
    }
    let job = read(sheet(&content));
    assert_eq!(areas(&job), [10_000.0, 120_000.0, 10_000.0, 124_000.0, 10_000.0, 128_000.0]);
    assert!(job.pieces[3].size.as_deref() == Some("10") && asks(&job, QuestionKind::Key));
}

#[test]
fn the_scale_is_checked_against_a_test_square_on_the_sheet_or_the_instructions() {
    let square = |side: f64| format!("20 20 {side} {side} re S\n") + &text(22.0, 40.0, 3.0, "Test square 5 cm");
    let files = |side| {
        [sheet(&(square(side) + PANEL)), Pdf::default().page(A4, &(prose() + &square(side))).page(A0, PANEL).bytes()]
    };
    for file in files(50.0) {
        assert_eq!((areas(&read(&file)), asks(&read(&file), QuestionKind::Scale)), (vec![PANEL_AREA], false));
    }
    for file in files(40.0) {
        let questions = read(&file).project.styles[0].questions.clone();
        let scale = questions.iter().find(|question| question.kind == QuestionKind::Scale).unwrap();
        let answered = |answer: &Answer| read_with(&file, |options| options.choose(scale.kind, &answer.choice)).job;
        assert!(
            scale
                .answers
                .iter()
                .map(answered)
                .any(|job| (job.pieces[0].area() / PANEL_AREA - 1.25 * 1.25).abs() < 1e-3)
        );
    }
}

#[test]
fn a_cutting_list_in_the_instructions_is_asked_about_if_a_piece_states_no_quantity() {
    let list = prose() + &text(20.0, 200.0, 4.0, "Pockets 4 pieces");
    let is_asked = |label: &str| {
        let pdf = Pdf::default().page(A4, &list).page(A0, &(text(200.0, 200.0, 9.0, label) + PANEL));
        asks(&read(pdf.bytes()), QuestionKind::Instruction)
    };
    assert_eq!([is_asked("Pocket"), is_asked("Cut 4")], [true, false]);
}

#[test]
fn a_label_on_one_size_and_an_arrow_with_curved_heads_serve_every_size() {
    let head = "250 450 m 249 447 247 443 245 441 c 250 443 l 255 441 l 253 443 251 447 250 450 c f\n";
    let small = on_layer("S", &("100 100 280 380 re S\n".to_owned() + &text(150.0, 300.0, 9.0, "Front Cut 2")));
    let content = small + &on_layer("M", "100 100 300 400 re S") + head + "250 150 m 250 444 l S";
    let job = read(Pdf::default().layer("S", "S", true).layer("M", "M", true).page(A0, &content).bytes());
    let found: Vec<_> = job.pieces.iter().map(|it| (it.title(), quantity(it), it.grain_deg())).collect();
    assert_eq!(found, ["Front S", "Front M"].map(|title| (title.to_owned(), [1, 1], Some(90.0))));
}

#[test]
fn a_material_that_only_the_instructions_name_is_asked_about() {
    let list = prose() + &text(20.0, 200.0, 4.0, "Front: cut 2 from fabric and 2 from lining");
    let is_asked = |label: &str| {
        let pdf = Pdf::default().page(A4, &list).page(A0, &(text(200.0, 200.0, 6.0, label) + PANEL));
        asks(&read(pdf.bytes()), QuestionKind::Instruction)
    };
    assert_eq!([is_asked("Cut 2"), is_asked("Cut 2 fabric, 2 lining")], [true, false]);
}
