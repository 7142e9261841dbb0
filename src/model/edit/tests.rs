use super::*;
use crate::model::testing::{laid_at, reading_of, rectangle};
use crate::model::{Breach, Job, LostPiece, PieceCopy, Quantity, Sheet, Spreading, verify};

fn named(material: &str) -> Material {
    Material::Named(material.to_owned())
}

fn part(name: &str, size: &str, material: &str, length: f64) -> Piece {
    let piece = Piece { size: Some(size.to_owned()), ..rectangle(name, length, 10.0) };
    piece.cut_from(named(material), Quantity::plain(1))
}

fn coat_pieces() -> Vec<Piece> {
    vec![
        part("front", "S", "Shell", 10.0),
        part("front", "M", "Shell", 11.0),
        part("back", "S", "Shell", 12.0),
        part("back", "M", "Shell", 13.0),
        part("panel", "M", "Lining", 14.0),
    ]
}

/// Lay 1 is of Shell, and lay 2 of Lining.
fn coat(small: u32, medium: u32) -> Project {
    let mut project = Project::of(vec![reading_of("coat", coat_pieces())]).unwrap();
    project.apply_all(vec![garments("S", small), garments("M", medium)]).unwrap();
    project
}

fn line(size: &str, garments: u32) -> OrderLine {
    OrderLine { style: StyleId(0), size: Some(size.to_owned()), garments }
}

fn garments(size: &str, count: u32) -> Edit {
    Edit::SetGarments(line(size, count))
}

fn job(project: &Project, lay: u32) -> Job {
    project.job(project.lay(LayId(lay)).unwrap())
}

fn lay_in_a_row(project: &mut Project, lay: u32) -> Marker {
    let marker = laid_at(&job(project, lay), &[0.0, 15.0, 30.0, 45.0, 60.0, 75.0].map(|x| (x, 0.0)));
    project.apply(Edit::SetMarker(LayId(lay), Arc::new(marker.clone()))).unwrap();
    marker
}

fn said(warnings: Vec<Warning>) -> String {
    warnings.iter().map(Warning::to_string).collect::<Vec<_>>().join("\n")
}

fn reload(project: &mut Project, pieces: Vec<Piece>) -> String {
    said(project.apply(Edit::ReloadStyle(StyleId(0), Box::new(reading_of("coat", pieces)))).unwrap())
}

fn verdict(project: &Project, lay: u32) -> Result<(), Breach> {
    let job = job(project, lay);
    verify(&job, &job.ordered_part_of(project.lay(LayId(lay)).unwrap().marker.as_ref().unwrap()))
}

#[test]
fn a_garment_has_one_bundle_number_on_the_markers_of_all_its_materials() {
    let project = coat(2, 1);
    let bundles = |job: Job| job.copies().unwrap().into_iter().map(|copy| job.bundle_of(copy)).collect::<Vec<_>>();
    assert_eq!((bundles(job(&project, 1)), bundles(job(&project, 2))), (vec![0, 0, 1, 1, 2, 2], vec![2]));
}

#[test]
fn further_copies_wait_in_the_tray_and_unordered_ones_return_to_their_places() {
    let mut project = coat(1, 1);
    let marker = lay_in_a_row(&mut project, 1);
    project.apply(garments("S", 2)).unwrap();
    assert_eq!(verdict(&project, 1), Err(Breach::Unplaced(2)));

    project.apply_all(vec![garments("S", 1), garments("M", 0)]).unwrap();
    assert_eq!((verdict(&project, 1), job(&project, 1).ordered_part_of(&marker).length), (Ok(()), 27.0));
    project.apply(garments("M", 1)).unwrap();
    assert_eq!(job(&project, 1).ordered_part_of(&marker), marker);
}

#[test]
fn a_piece_may_be_cut_from_several_materials_in_different_numbers() {
    let mut project = coat(0, 1);
    let cut =
        |material, as_drawn, mirrored| Cut { material: named(material), quantity: Quantity { as_drawn, mirrored } };
    project
        .apply(Edit::SetCuts(PieceId(1), vec![cut("Shell", 1, 1), cut("Lining", 0, 1), cut("Fusing", 3, 0)]))
        .unwrap();
    let hands = |lay| {
        let copies = job(&project, lay).copies().unwrap().into_iter().filter(|copy| copy.piece == PieceId(1));
        copies.map(|copy: PieceCopy| copy.mirrored).collect::<Vec<_>>()
    };
    assert_eq!([hands(1), hands(2), hands(3)], [vec![false, true], vec![true], vec![false; 3]]);
    assert!(job(&project, 3).fabric.width_assumed);
    assert!(project.apply(Edit::SetCuts(PieceId(1), Vec::new())).unwrap_err().to_string().contains("front M"));
}

#[test]
fn the_lays_of_one_fabric_share_its_rules_and_are_counted_against_the_order() {
    let mut project = coat(10, 20);
    let (first, second) = (LayId(1), LayId(3));
    let edits = vec![
        Edit::AddLay(named("Shell")),
        Edit::SetFabricRule(job(&project, 1).fabric.id, FabricRule::Gap(3.0)),
        Edit::SetGarmentsOnLay(first, line("S", 1)),
        Edit::SetGarmentsOnLay(first, line("M", 1)),
        Edit::SetPlies(first, 10),
        Edit::SetGarmentsOnLay(second, line("S", 0)),
        Edit::SetGarmentsOnLay(second, line("M", 2)),
        Edit::SetPlies(second, 4),
    ];
    project.apply_all(edits).unwrap();
    assert_eq!(
        [1, 2, 3].map(|lay| (job(&project, lay).copy_count(), job(&project, lay).fabric.gap)),
        [(4, 3.0), (20, 0.0), (4, 3.0)]
    );
    assert_eq!(said(project.miscount_warnings()), "the lays of material Shell cut 18 of size M (20 ordered)");
    project.apply(Edit::SetPlies(second, 5)).unwrap();
    assert_eq!(project.miscount_warnings(), []);

    project.apply(Edit::RemoveLay(first)).unwrap();
    assert!(project.apply(Edit::RemoveLay(second)).is_err());
}

#[test]
fn edits_that_fail_change_nothing() {
    let mut project = coat(1, 1);
    assert!(project.apply_all(vec![garments("S", 5), Edit::SetPlies(LayId(1), 0)]).is_err());
    assert_eq!(project, coat(1, 1));
}

#[test]
fn a_lost_piece_holds_up_only_the_lays_that_need_it() {
    let held_up = |name: &str, size: Option<&str>, material: Option<&str>, ordered: &str| {
        let mut reading = reading_of("coat", coat_pieces());
        reading.style.pieces.retain(|piece| (piece.name.as_str(), piece.size.as_deref()) != (name, size));
        let lost = LostPiece::new(name, &ErrorKind::BadInput.error("it has a gap", "Close it"));
        reading.style.lost.push(LostPiece { size: size.map(Into::into), material: material.map(Into::into), ..lost });
        let mut project = Project::of(vec![reading]).unwrap();
        project.apply_all(vec![garments("S", 0), garments(ordered, 1)]).unwrap();
        [1, 2].map(|lay| job(&project, lay).check_nothing_lost().is_err())
    };
    assert_eq!(held_up("pocket", Some("M"), Some("Lining"), "M"), [false, true]);
    assert_eq!(held_up("back", Some("M"), None, "M"), [true, false]);
    assert_eq!(held_up("back", Some("M"), None, "S"), [false, false]);
    assert_eq!(held_up("pocket", None, None, "S"), [true, true]);
}

#[test]
fn a_new_reading_keeps_the_order_rules_pins_and_markers_whatever_its_order_of_pieces() {
    let mut project = coat(1, 2);
    let marker = lay_in_a_row(&mut project, 1);
    let rules = PieceRules { buffer: 0.5, ..PieceRules::default() };
    let edits = vec![Edit::SetPins(LayId(1), vec![marker.placements[3]]), Edit::SetPieceRules(PieceId(4), rules)];
    project.apply_all(edits).unwrap();
    let before = project.clone();

    let mut pieces = coat_pieces();
    pieces.pop();
    pieces.reverse();
    pieces.push(part("hood", "L", "Shell", 15.0));
    let said = reload(&mut project, pieces);
    assert!(said.contains("are new: hood") && said.contains("if they return: panel M"), "{said}");
    assert_eq!((job(&project, 1), verdict(&project, 1)), (job(&before, 1), Ok(())));

    reload(&mut project, coat_pieces());
    assert_eq!(job(&project, 2).pieces, job(&before, 2).pieces);
}

#[test]
fn a_piece_that_was_moved_in_its_drawing_stays_where_it_lay_and_one_that_grew_is_verified_again() {
    let mut project = coat(1, 1);
    lay_in_a_row(&mut project, 1);
    for (scale, is_valid) in [(1.0, true), (2.0, false)] {
        let mut pieces = coat_pieces();
        pieces[2] = pieces[2].mapped(|at| at * scale + (700.0, -300.0).into()).unwrap();
        assert!(reload(&mut project, pieces).contains("have changed"));
        assert_eq!(verdict(&project, 1).is_ok(), is_valid);
    }
}

#[test]
fn a_size_that_a_new_reading_brings_has_the_rules_and_cuts_of_the_other_sizes() {
    for keeps_old_sizes in [true, false] {
        let mut project = coat(1, 1);
        let rules = PieceRules { buffer: 2.0, ..PieceRules::default() };
        let cuts = ["Shell", "Lining"].map(|name| Cut { material: named(name), quantity: Quantity::plain(1) }).to_vec();
        for front in [0, 1].map(PieceId) {
            project
                .apply_all(vec![Edit::SetPieceRules(front, rules.clone()), Edit::SetCuts(front, cuts.clone())])
                .unwrap();
        }
        let mut pieces = if keeps_old_sizes { coat_pieces() } else { Vec::new() };
        pieces.push(part("front", "XL", "Shell", 19.0));
        assert!(reload(&mut project, pieces).contains("these sizes are new, and have the rules of the others: XL"));
        let large = project.pieces().find(|piece| piece.title() == "front XL").unwrap();
        assert_eq!((&large.rules, &large.cuts), (&rules, &cuts));
    }
}

#[test]
fn a_new_reading_names_every_change_to_what_is_cut() {
    let said_of = |change: fn(&mut Piece)| {
        let mut pieces = coat_pieces();
        change(&mut pieces[4]);
        reload(&mut coat(1, 1), pieces)
    };
    assert!(said_of(|panel| panel.cuts[0].quantity.mirrored = 1).contains("(was 1 of Lining, now 1 + 1 of Lining)"));
    assert!(said_of(|panel| panel.cuts[0].material = named("Silk")).contains("panel (was 1 of Lining, now 1 of Silk)"));
    assert!(said_of(|panel| panel.name = "body".into()).contains("other names: body (was panel)"));
    assert!(said_of(|panel| panel.turning.tilt_deg = 3.0).contains("have changed"));
    assert_eq!(said_of(|panel| panel.cuts[0].material = named("LINING")), "");
}

/// Lays 1 and 3 are of Shell, and each has one garment of size S, with a piece on each of two beds.
fn coats_on_beds(beds: u32) -> Project {
    let (mut project, bed) = (coat(2, 0), Sheet::rectangle(20.0, 12.0).unwrap().named("Bed").with_count(beds));
    let stock = Edit::SetFabricRule(job(&project, 1).fabric.id, FabricRule::Stock(vec![bed]));
    project.apply_all(vec![stock, Edit::AddLay(named("Shell"))]).unwrap();
    for lay in [1, 3] {
        project.apply(Edit::SetGarmentsOnLay(LayId(lay), line("S", 1))).unwrap();
        let mut marker = laid_at(&job(&project, lay), &[(1.0, 1.0), (22.0, 1.0)]);
        marker.fit_length(&job(&project, lay));
        project.apply(Edit::SetMarker(LayId(lay), Arc::new(marker))).unwrap();
    }
    project
}

#[test]
fn the_stock_that_is_left_counts_every_lay_and_every_layer() {
    let beds_left = |project: &Project| project.stock_left(project.lay(LayId(1)).unwrap()).map(|left| left[0].count);
    let mut project = coats_on_beds(11);
    assert_eq!(beds_left(&project), Ok(7));
    let face_to_face = FabricRule::Spreading(Spreading::FaceToFace);
    project.apply(Edit::SetFabricRule(job(&project, 1).fabric.id, face_to_face)).unwrap();
    assert_eq!(beds_left(&project), Ok(3));
    project.apply(Edit::SetPlies(LayId(3), 4)).unwrap();
    assert_eq!(beds_left(&project).unwrap_err().cause(), "the lays together take 12 of \"Bed\", and the stock has 11");
}

#[test]
fn more_plies_than_the_stock_gives_send_pieces_to_the_tray() {
    let mut project = coats_on_beds(5);
    assert_eq!(said(project.apply(Edit::SetPlies(LayId(1), 2)).unwrap()), "");
    assert!(said(project.apply(Edit::SetPlies(LayId(1), 3)).unwrap()).contains("too few sheets"));
    assert_eq!((verdict(&project, 1), verdict(&project, 3)), (Err(Breach::Unplaced(1)), Ok(())));
}

#[test]
fn the_offcuts_name_a_lay_that_is_not_nested() {
    let mut project = coats_on_beds(9);
    let warning = |project: &Project| project.unnested_on_stock(&project.lays[0]).map(|it| it.text.to_string());
    assert_eq!(warning(&project), None);
    project.lays.iter_mut().find(|lay| lay.id == LayId(3)).unwrap().marker = None;
    assert!(warning(&project).unwrap().starts_with("lay 3 is not nested"));
}
