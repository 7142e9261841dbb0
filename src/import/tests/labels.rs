//! Loose words on a drawing are followed or asked about.

use super::*;

/// A piece that is not symmetric, with an upright arrow and these lines of text.
fn panel(x: u32, label: &str) -> String {
    let outline = format!(r#"<path d="M{x},700 h250 l-20,-500 l-230,-100 Z"/>"#);
    let arrow = format!(r#"<path d="M{0},600 v-300"/><path d="M{0},300 m-5,12 l5,-12 l5,12"/>"#, x + 180);
    outline + &arrow + &texts(x + 20, 400, label)
}

fn texts(x: u32, y: u32, label: &str) -> String {
    let line =
        |(rank, text): (u32, &str)| format!(r#"<text x="{x}" y="{}" font-size="6">{text}</text>"#, y + 14 * rank);
    (0_u32..).zip(label.split('|')).map(line).collect()
}

fn answered(parts: &[String], answers: &[(&str, &str)]) -> Pattern {
    let head = r#"xmlns="http://www.w3.org/2000/svg" width="1000mm" height="800mm" viewBox="0 0 1000 800""#;
    let file = format!(r#"<svg {head}><g fill="none" stroke="black">{}</g></svg>"#, parts.concat());
    read_with(file, |options| {
        options.answers = answers.iter().map(|&(kind, word)| (kind.into(), word.into())).collect()
    })
    .job
}

fn questions(parts: &[String]) -> Vec<&'static str> {
    asked(&answered(parts, &[("grain", "upright")]))
}

fn cuts(job: &Pattern) -> Vec<String> {
    let of_piece = |piece: &Piece| -> Vec<String> {
        piece
            .cuts
            .iter()
            .map(|cut| format!("{} {} {}", piece.name, cut.quantity.total(), cut.material.word()))
            .collect()
    };
    job.project.styles[0].pieces.iter().flat_map(of_piece).collect()
}

#[test]
fn a_bare_fold_is_asked_about_unless_the_piece_is_whole() {
    assert_eq!(questions(&[panel(50, "Back|Cut 1|CB fold")]), ["fold"]);
    assert_eq!(questions(&[panel(50, "Back|Cut 1"), texts(36, 600, "FOLD")]), ["fold"]);
    assert!(questions(&[panel(50, "Back|Cut 1|Hem fold")]).is_empty());
    let casing = r#"<path d="M50,660 h60"/>"#.to_owned() + &texts(60, 656, "Fold line");
    assert!(questions(&[panel(50, "Leg|Cut 2"), casing]).is_empty());
    let band = || {
        r#"<path d="M50,100 h600 v100 h-600 Z"/><path d="M60,150 h580"/>"#.to_owned() + &texts(200, 120, "Band|Cut 1")
    };
    assert!(questions(&[band(), texts(400, 146, "Fold line")]).is_empty());
    assert_eq!(questions(&[band(), texts(52, 130, "Fold")]), ["fold"]);
}

#[test]
fn a_missing_quantity_and_an_undrawn_bias_are_asked_about() {
    assert_eq!(questions(&[panel(50, "Front|Cut 2"), panel(350, "Sleeve")]), ["quantity"]);
    assert!(questions(&[panel(50, "Front"), panel(350, "Sleeve")]).is_empty());
    let tie = [panel(50, "Tie|Cut 2 on the bias")];
    assert_eq!(questions(&tie), ["bias"]);
    let turned = answered(&tie, &[("bias", "turn")]);
    assert_near(turned.pieces[0].grain_deg().unwrap().rem_euclid(90.0), 45.0, 0.01);
}

#[test]
fn a_labelled_outline_inside_a_piece_keeps_its_label() {
    let pocket = r#"<path d="M70,680 h90 v-120 h-90 Z"/>"#.to_owned() + &texts(80, 600, "Pocket|Cut 2 lining");
    let parts = [panel(50, "Front|Cut 2 self"), pocket];
    assert_eq!(questions(&parts), ["inset"]);
    assert_eq!(cuts(&answered(&parts, &[])), ["Front 2 self", "Pocket 2 lining"]);
    assert_eq!(cuts(&answered(&parts, &[("inset", "marks")])), ["Front 2 self"]);
}

#[test]
fn sizes_need_no_colon() {
    let job = answered(&[panel(50, "Size 36|Front|Cut 2"), panel(350, "Front, size 38|Cut 2")], &[]);
    let pieces: Vec<_> = job.pieces.iter().map(|piece| (piece.name.as_str(), piece.size.as_deref())).collect();
    assert_eq!(pieces, [("Front", Some("36")), ("Front", Some("38"))]);
}

#[test]
fn words_for_one_role_give_one_material() {
    let parts = [
        panel(50, "Front|2x Oberstoff, 1x Einlage"),
        panel(350, "Back|2x Stoff, 1x Vlieseline"),
        panel(650, "Side|Cut 2"),
    ];
    let job = answered(&parts, &[]);
    assert_eq!(
        cuts(&job),
        ["Front 2 Oberstoff", "Front 1 Einlage", "Back 2 Oberstoff", "Back 1 Einlage", "Side 2 Oberstoff"]
    );
    let short = answered(&[panel(50, "A1|面2 里2"), panel(350, "B1|面料×1")], &[]);
    assert_eq!(short.project.lays.len(), 2);
    assert_warns(&job, "Stoff was read as another word for Oberstoff");
}

#[test]
fn missing_allowances_are_asked_about_unless_both_lines_are_drawn() {
    let remark = || texts(600, 50, "Seam allowances are not included");
    assert_eq!(questions(&[panel(50, "Front|Cut 2"), remark()]), ["allowance"]);
    let both = r#"<path d="M50,100 h300 v500 h-300 Z"/><path d="M60,110 h280 v480 h-280 Z"/>"#.to_owned();
    assert!(questions(&[both, texts(100, 300, "Front|Cut 2"), remark()]).is_empty());
}
