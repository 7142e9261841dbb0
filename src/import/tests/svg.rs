use super::*;
use crate::model::Unit;

fn page(attributes: &str, body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {attributes}><g fill="none" stroke="black">{body}</g></svg>"#)
}

fn in_mm(body: &str) -> String {
    page(r#"width="1000mm" height="1000mm" viewBox="0 0 1000 1000""#, body)
}

#[test]
fn names_labels_grain_and_layers_come_from_the_source() {
    let job = read(APRON);
    let facts =
        |piece: &Piece| (piece.name.clone(), quantity(piece), piece.material().map(str::to_owned), piece.grain_deg());
    let canvas = Some("Canvas".to_owned());
    let wanted =
        [("Tablier évasé".into(), [1, 0], canvas.clone(), Some(90.0)), ("Pocket".into(), [1, 1], canvas, None)];
    assert_eq!(
        (job.pieces.iter().map(facts).collect::<Vec<_>>(), areas(&job)),
        (wanted.to_vec(), vec![210_000.0, 30_000.0])
    );
    assert_warns(&job, "a rectangle that fills the page was skipped");
    assert_warns(&job, "hidden layers were not read: Child");
    assert_eq!(areas(&read_with(APRON, |options| options.layers = vec!["Child".into()]).job), [16_000.0]);
}

#[test]
fn y_is_turned_up_so_that_no_piece_is_mirrored() {
    let piece = only_piece(in_mm(r#"<polygon points="0,0 300,0 0,200"/>"#));
    assert_eq!(places(piece.outline.points().to_vec()), [(0.0, 800.0), (0.0, 1000.0), (300.0, 1000.0)]);
}

#[test]
fn the_page_sets_the_scale() {
    let side = |attributes: &str, unit: Option<Unit>| {
        let job = read_with(page(attributes, r#"<rect width="96" height="96"/>"#), |options| options.unit = unit).job;
        ((job.pieces[0].area().sqrt() * 100.0).round() / 100.0, job.unit_assumed)
    };
    assert_eq!(side(r#"width="20cm" viewBox="-5 -5 100 300""#, None), (192.0, false));
    assert_eq!(side(r#"width="400mm" height="100mm" viewBox="0,0,200,200""#, None), (48.0, false));
    assert_eq!(side(r#"width="720pt" height="720pt" viewBox="0 0 960 960""#, None), (25.4, false));
    assert_eq!(side(r#"width="210mm" height="297mm""#, None), (25.4, false));
    assert_eq!(side(r#"width="100%" viewBox="0 0 500 500""#, None), (25.4, true));
    assert_eq!(side("", Some(Unit::Cm)), (960.0, false));
    let illustrator =
        "<!-- Generator: Adobe Illustrator -->".to_owned() + &page("", r#"<rect width="72" height="72"/>"#);
    assert_near(only_piece(illustrator).area(), 25.4 * 25.4, 0.01);
}

#[test]
fn clones_transforms_curves_and_fills_are_resolved() {
    let body = r##"<defs><g id="leaf"><path d="M0 0Q150 300 300 0z"/><text x="150" y="50">Leaf</text></g></defs>
        <use href="#leaf"/><use href="#leaf" transform="translate(900 400) scale(-2 1)"/>
        <path d="M0 700h100v100" fill="red" stroke="none"/><rect width="9" height="9" visibility="hidden"/>"##;
    let job = read(in_mm(body));
    assert_eq!(job.pieces.iter().map(|piece| piece.marks.inner_lines.len()).collect::<Vec<_>>(), [0; 3]);
    job.pieces.iter().zip([30_000.0, 60_000.0, 5000.0]).for_each(|(piece, area)| assert_near(piece.area(), area, 30.0));
    assert_warns(&job, "hidden, empty or malformed were skipped (1)");
}

#[test]
fn a_generated_pattern_gets_its_allowance_fold_and_notches() {
    let body = r##"<defs><marker id="cutonfoldFrom"><path d="M0 0L9 3L0 6z"/></marker><circle id="notch" r="3"/></defs>
        <g id="stack-part-front"><path id="fs-1" d="M100 100V700H300V100z"/>
        <path class="sa" d="M100 700V720H310V100H300"/>
        <path marker-start="url(#cutonfoldFrom)" data-text="cutOnFoldAndGrainline" d="M100 200h15v400h-15"/>
        <path class="scalebox" d="M600 0h100v50h-100z"/><use href="#notch" x="300" y="400"/></g>"##;
    let piece = only_piece(in_mm(body));
    assert_eq!((piece.name.as_str(), piece.unfolded, piece.grain_deg()), ("front", true, Some(-90.0)));
    assert_near(piece.area(), 420.0 * 620.0, 1e-6);
    assert_eq!((notches(&piece), piece.marks.sew_lines.len()), (vec![(-110.0, 600.0), (310.0, 600.0)], 1));
}

#[test]
fn pieces_that_overlap_or_share_an_edge_stay_apart() {
    let body =
        r#"<path d="M0 0h200v200h-200v-200"/><path d="M200 0h100v200h-100v-200"/><circle cx="0" cy="200" r="50"/>"#;
    assert_eq!(areas(&read(in_mm(body)))[..2], [40_000.0, 20_000.0]);
    assert_eq!(read(in_mm(body)).pieces.len(), 3);
}

#[test]
fn spans_make_lines_and_a_clone_keeps_its_label_and_grain() {
    let body = r##"<g id="Sleeve"><rect width="300" height="500"/><path d="M99 450V50" marker-end="url(#Arrow1)"/>
        <text x="50" y="99">Cut <tspan font-weight="bold">3</tspan><tspan x="50" dy="9">Cut 1 li</tspan><tspan x="80">ning</tspan></text>
        </g><use href="#Sleeve" x="600"/>"##;
    let job = read(in_mm(body));
    let facts = |piece: &Piece| (piece.name.clone(), piece.cuts.len(), quantity(piece), piece.grain_deg());
    assert_eq!(job.pieces.iter().map(facts).collect::<Vec<_>>(), vec![("Sleeve".into(), 2, [4, 0], Some(90.0)); 2]);
    assert_eq!((extent(&job.pieces[1])[0], asked(&job).len()), ((600.0, 500.0), 0));
}

#[test]
fn a_hairline_is_drawn() {
    let hairline = r#"<rect width="300" height="200" style="stroke-width:0;-inkscape-stroke:hairline"/>"#;
    assert_eq!(areas(&read(in_mm(hairline))), [60_000.0]);
}

#[test]
fn sublayers_and_the_layers_in_a_switch_are_told_apart() {
    let layer =
        |name: &str, more: &str, body: &str| format!(r#"<g groupmode="layer" label="{name}" {more}>{body}</g>"#);
    let front = |width: u32| layer("Front", "", &format!(r#"<rect width="{width}" height="200"/>"#));
    let file = in_mm(&(layer("S", "", &front(300)) + &layer("L", r#"display="none""#, &front(400))));
    let chosen = |file: &str, name: &str| areas(&read_with(file, |options| options.layers = vec![name.into()]).job);
    assert_eq!(
        [areas(&read(&file)), chosen(&file, "L"), chosen(&file, "l > front")],
        [[60_000.0], [80_000.0], [80_000.0]]
    );

    let sizes = r#"<g id="S"><rect width="300" height="200"/></g><g id="L"><rect width="400" height="200"/></g>"#;
    let root = r#"<svg xmlns="http://www.w3.org/2000/svg" width="900mm" viewBox="0 0 900 900">"#;
    assert_eq!(chosen(&format!("{root}<switch><foreignObject/><g>{sizes}</g></switch></svg>"), "S"), [60_000.0]);
}

#[test]
fn the_pixel_is_that_of_the_program_or_else_a_question() {
    let inches = |attributes: &str| {
        let job = read(page(attributes, r#"<rect width="1440" height="1440"/>"#));
        ((job.pieces[0].area().sqrt() / 25.4).round(), asked(&job).contains(&"scale"))
    };
    assert_eq!(inches(r#"xmlns:i="inkscape" i:version="0.48.4" width="841mm" height="841mm""#), (16.0, false));
    assert_eq!(inches(r#"data-name="Layer 1" viewBox="0 0 2000 2000""#), (20.0, false));
    assert_eq!(inches(r#"viewBox="0 0 2000 2000""#), (15.0, true));
}
