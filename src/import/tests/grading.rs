use std::fs;

use super::writing::*;
use super::*;

/// A rule on each corner, and a point without one in the middle of the far edge.
pub(super) fn ruled_panel(extra: &str) -> String {
    let corners = [(0., 0.), (400., 0.), (400., 200.), (0., 200.)];
    let rules: String = corners.iter().zip(1..).map(|(&at, rule)| text("2", at, &format!("# {rule}"))).collect();
    let outline = polyline("1", true, &[corners[0], corners[1], corners[2], (200., 210.), corners[3]]);
    let body = labels("Piece Name: A|Size: M") + &outline + &rules + &dot("4", (100., 0.)) + extra;
    garment("Units: METRIC|Grade Rule Table: Panels", &[body])
}

fn graded(pattern: &str, table_name: &str, table: &str) -> Pattern {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("style.DXF"), pattern).unwrap();
    fs::write(folder.path().join(table_name), table).unwrap();
    load(&[folder.path().join("style.DXF")]).unwrap()
}

#[test]
fn a_table_beside_the_file_gives_every_size() {
    for table_name in ["Style.RUL", "panels.rul"] {
        let job = graded(&ruled_panel(""), table_name, RULES);
        let garments: Vec<_> =
            job.order.lines.iter().map(|line| (line.size.as_deref().unwrap(), line.garments)).collect();
        assert_eq!(garments, [("S", 0), ("M", 1), ("L", 0)]);
        let large = &job.pieces[2];
        let corners = [(0.0, 0.0), (0.0, 210.0), (210.0, 220.0), (420.0, 0.0), (420.0, 210.0)];
        assert_eq!((places(large.outline.points().to_vec()), notches(large)), (corners.to_vec(), vec![(105.0, 0.0)]));
    }
}

#[test]
fn offsets_follow_the_grade_reference_line_and_the_tables_unit() {
    let upright = graded(&ruled_panel(&line("5", (50., 50.), (50., 150.))), "style.rul", RULES);
    assert!(places(upright.pieces[2].outline.points().to_vec()).contains(&(390.0, 220.0)));
    let in_inches = graded(&ruled_panel(""), "style.rul", &RULES.replace("METRIC", "ENGLISH"));
    assert_eq!(extent(&in_inches.pieces[2])[1].0, 400.0 + 20.0 * 25.4);
}

#[test]
fn a_missing_or_damaged_table_costs_only_the_other_sizes() {
    let cases = [
        ("other.rul", RULES.to_owned(), "table is not beside it"),
        ("style.rul", RULES.replace("0,0 0,10", "0,0"), "in style.rul, rule 4 has 4 numbers for 3 sizes"),
        ("style.rul", RULES.replace("20.0", "NaN"), "\"-NaN\" stands where an offset belongs"),
        ("style.rul", RULES.replace("S M", "S XM"), "has no size \"M\""),
    ];
    for (table_name, table, warning) in cases {
        let job = graded(&ruled_panel(""), table_name, &table);
        assert_eq!(job.pieces.len(), 1);
        assert_warns(&job, warning);
    }
    assert_warns(&graded(&ruled_panel(""), "style.rul", &RULES.replace("DELTA 3", "DELTA 9")), "lacks rule 3");
}

#[test]
fn a_table_may_be_named_with_its_pattern_but_not_alone() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["rules.rul", "style.dxf"].map(|name| folder.path().join(name));
    fs::write(&paths[0], RULES).unwrap();
    fs::write(&paths[1], ruled_panel("")).unwrap();
    assert_eq!(load(&paths).unwrap().pieces.len(), 3);
    assert_says(load(&paths[..1]).unwrap_err().remedy(), "Open the DXF");
}

#[test]
fn a_numbered_grade_line_steers_only_the_rules_that_name_it() {
    let reference = line("5", (50., 50.), (90., 50.));
    let alternate = line("5", (200., 20.), (200., 180.)) + &text("5", (200., 20.), "1");
    let pattern = ruled_panel(&(reference + &alternate));
    let corners = |pattern: &str| places(graded(pattern, "style.rul", RULES).pieces[2].outline.points().to_vec());
    assert_eq!(corners(&pattern), corners(&ruled_panel("")));
    let turned = corners(&pattern.replace("# 3", "# 3, 1"));
    assert!(turned.contains(&(390.0, 220.0)) && turned.contains(&(420.0, 0.0)), "{turned:?}");
}
