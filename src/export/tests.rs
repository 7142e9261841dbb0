use serde_json::{Value, json};

use super::*;
use crate::geometry::{Pose, point, ring_contains};
use crate::model::testing::{job_of, piece, rectangle};
use crate::model::{Notch, Piece, Placement, Quantity, Segment, Unit};

/// Every copy on grain, in a row.
fn in_a_row(job: &Job) -> Marker {
    let place = |(index, copy): (usize, crate::model::PieceCopy)| {
        let pose = job.piece(copy.piece).cut_from_drawn(copy.mirrored);
        Placement { copy, pose: pose.shifted(point(100.0 * index as f64, 0.0)) }
    };
    let placements: Vec<_> = job.copies().unwrap().into_iter().enumerate().map(place).collect();
    let length = 100.0 * placements.len() as f64;
    Marker::new(placements, length)
}

fn text(job: &Job, format: Format) -> String {
    String::from_utf8(export(job, &in_a_row(job), format).unwrap()).unwrap()
}

fn flag() -> Piece {
    piece("flag", &[(0.0, 0.0), (40.0, 0.0), (0.0, 30.0)])
}

#[test]
fn svg_is_in_millimetres_and_not_mirrored() {
    let mut job = job_of(vec![flag()], 50.0);
    job.unit = Unit::Cm;
    let svg = text(&job, Format::SvgCutLines);
    assert!(!svg.contains("<text") && !svg.contains("<rect"), "{svg}");
    assert!(text(&job, Format::Svg).contains(r#"width="1040mm" height="500mm" viewBox="-40 0 1040 500""#));
    assert!(svg.contains(r#"width="1000mm" height="500mm" viewBox="0 0 1000 500""#), "{svg}");
    assert!(svg.contains(r#"d="M0 500L400 500L0 200Z""#), "{svg}");
}

#[test]
fn names_stay_text() {
    let name = "</text><b>&\"前片\";\u{7}";
    let job = job_of(vec![rectangle(name, 80.0, 40.0)], 50.0);
    let svg = text(&job, Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let label =
        document.descendants().find(|node| node.has_tag_name("text") && node.has_attribute("data-copy")).unwrap();
    assert_eq!(label.text(), Some("</text><b>&\"前片\"; "));
    assert_eq!(serde_json::from_str::<Value>(&text(&job, Format::Json)).unwrap()["items"][0]["name"], name);
}

#[test]
fn an_invalid_marker_is_refused_and_the_earlier_file_stays() {
    let job = job_of(vec![flag(), flag()], 50.0);
    let mut marker = in_a_row(&job);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("marker.SVG");
    export_file(&job, &marker, &path, &Machine::default()).unwrap();
    let earlier = std::fs::read(&path).unwrap();
    marker.placements[1].pose = Pose::default();
    assert!(export_file(&job, &marker, &path, &Machine::default()).unwrap_err().cause().contains("overlap"));
    assert_eq!(std::fs::read(&path).unwrap(), earlier);
    let missing = check_writable(&folder.path().join("no/such.svg")).unwrap_err();
    assert!(missing.cause().contains("folder does not exist"));
}

#[test]
fn json_keeps_a_json_item_and_makes_its_mirror_image_an_item_of_its_own() {
    let mut pair = piece("pair", &[(5.0, 5.0), (5.0, 35.0), (45.0, 5.0)]);
    pair.json_id = Some(0);
    pair.cuts[0].quantity = Quantity { as_drawn: 1, mirrored: 1 };
    pair.marks.grain = Some(Segment { from: point(9.0, 9.0), to: point(9.0, 20.0) });
    let file: Value = serde_json::from_str(&text(&job_of(vec![pair], 50.0), Format::Json)).unwrap();
    let (kept, mirrored) = (&file["items"][0], &file["items"][1]);
    assert_eq!(kept["shape"]["data"], json!([[5.0, 5.0], [5.0, 35.0], [45.0, 5.0]]));
    assert_eq!(kept["orientation"]["rotation"]["angles"], json!([270.0, 450.0]));
    assert_eq!((&mirrored["id"], &mirrored["orientation"]["rotation"]["angles"]), (&json!(1), &json!([0.0, 180.0])));
    let placed = &file["solution"]["layout"]["placed_items"];
    assert_eq!(
        placed[0]["transformation"],
        json!({"reflected": false, "rotation": 270.0, "translation": [-5.0, 45.0]})
    );
    assert_eq!(placed[1]["transformation"], json!({"reflected": false, "rotation": 0.0, "translation": [100.0, 0.0]}));
}

#[test]
fn notches_point_inward_and_labels_lie_inside_a_concave_piece() {
    let mut arch =
        piece("arch", &[(0., 0.), (10., 0.), (10., 36.), (80., 36.), (80., 0.), (90., 0.), (90., 48.), (0., 48.)]);
    arch.marks.notches = [None, Some(90.0)]
        .map(|direction_deg| Notch { depth: Some(4.0), direction_deg, ..Notch::new(point(45.0, 48.0)) })
        .into();
    let job = job_of(vec![arch], 50.0);
    let drawn = &Drawing::new(&job, &in_a_row(&job), None).pieces[0];
    assert_eq!(
        drawn.notches.iter().map(|notch| notch.slit).collect::<Vec<_>>(),
        [[point(45.0, 48.0), point(45.0, 44.0)]; 2]
    );
    for dy in [-0.5, 0.5] {
        assert!(ring_contains(&drawn.outline, drawn.label.centre + point(0.0, dy * drawn.label.height)));
    }
    assert!(drawn.label.height > 5.0);
}

#[test]
fn an_invalid_marker_that_the_user_insists_on_says_what_it_is() {
    let job = job_of(vec![flag(), flag()], 50.0);
    let mut marker = in_a_row(&job);
    marker.placements[1].pose = Pose::default();
    for format in Format::ALL.into_iter().filter(|&format| format != Format::Png) {
        assert!(export(&job, &marker, format).is_err());
        let bytes = export_anyway(&job, &marker, format, &Machine::default()).unwrap().concat();
        assert!(String::from_utf8_lossy(&bytes).to_lowercase().replace('_', " ").contains("not valid"), "{format:?}");
    }
    marker.placements.pop();
    assert!(export_anyway(&job, &marker, Format::Svg, &Machine::default()).is_err());
}

#[test]
fn the_header_warns_of_a_half_piece() {
    let job = |fold_missing| job_of(vec![Piece { fold_missing, ..flag() }], 50.0);
    assert_eq!([true, false].map(|is_half| text(&job(is_half), Format::Svg).contains("laid as halves")), [true, false]);
}

#[test]
fn the_end_of_the_name_chooses_the_format() {
    let format = |name: &str| Format::of_path(Path::new(name)).ok();
    assert!(
        Format::ALL
            .into_iter()
            .all(|known| format(&format!("a.b.{}", known.extension().to_uppercase())) == Some(known))
    );
    assert!(Format::ALL.iter().all(|known| Format::BY_KIND.contains(known)));
    assert_eq!([format("report.pdf"), format("a.hpgl"), format("svg")], [Some(Format::Pdf), Some(Format::Hpgl), None]);
}

#[test]
fn a_half_is_not_cut_along_the_fold() {
    let mut job = job_of(vec![crate::model::testing::on_fold("back", 60.0, 20.0)], 100.0);
    job.fabric.spreading = crate::model::Spreading::Folded;
    let placements = vec![Placement { copy: job.copies().unwrap()[0], pose: Pose::default() }];
    let marker = Marker::new(placements, 60.0);
    let written = |format| String::from_utf8(export(&job, &marker, format).unwrap()).unwrap();
    assert!(written(Format::SvgCutLines).contains(r#"d="M60 50L60 30L0 30L0 50""#));
    assert!(written(Format::Dxf).contains("LINE\r\n  8\r\n6\r\n"));
}

#[test]
fn the_figures_give_fabric_and_cost_for_each_garment() {
    let mut job = job_of(vec![flag()], 50.0);
    (job.order.lines[0].garments, job.fabric.price) = (4, "22,86/yd".parse().ok());
    let figures = summary::figures(&job, &in_a_row(&job));
    let value = |name: &str| figures.iter().find(|row| row.0 == name).unwrap().1.as_str();
    assert_eq!(
        ["Fabric per garment", "Cost of one ply", "Cost per garment"].map(value),
        ["0.100 m (0.109 yd)", "10.00", "2.50"]
    );
}

#[test]
fn the_header_says_when_flips_have_changed_the_hands() {
    let mut job = job_of(vec![flag().cut_from(None, Quantity { as_drawn: 1, mirrored: 1 })], 50.0);
    job.fabric.turns.flip = Some(true);
    let mut marker = in_a_row(&job);
    let says_so = |marker: &Marker| {
        String::from_utf8(export(&job, marker, Format::Svg).unwrap()).unwrap().contains("left and right")
    };
    assert!(!says_so(&marker));
    marker.placements[1].pose = Pose::default().shifted(point(100.0, 0.0));
    assert!(says_so(&marker));
}
