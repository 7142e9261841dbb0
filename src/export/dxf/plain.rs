//! DXF R12 in millimetres for general CAD, with the AAMA layers: one block for each copy, drawn where it lies.

use super::groups::Groups;
use crate::export::drawing::{Drawing, DrawnPiece};
use crate::export::layers::{Layer, Line};
use crate::geometry::Point;

const GUIDES: [(Layer, &str); 6] = [
    (Layer::Fabric, "FABRIC"),
    (Layer::Margins, "MARGINS"),
    (Layer::Flaws, "FLAWS"),
    (Layer::Repeat, "REPEAT"),
    (Layer::MatchPoints, "MATCH_POINTS"),
    (Layer::Splices, "SPLICES"),
];

pub(in crate::export) fn write(drawing: &Drawing) -> String {
    let mut file = Groups::default();
    file.put(0, "SECTION")
        .put(2, "HEADER")
        .put(9, "$ACADVER")
        .put(1, "AC1009")
        .put(9, "$INSUNITS")
        .put(70, 4)
        .put(0, "ENDSEC");

    let layers: Vec<&str> = ["0", "1", "4", "6", "7", "8", "11", "13", "14", "15", "80", "81", "82", "83", "HEADER"]
        .into_iter()
        .chain(GUIDES.map(|guide| guide.1))
        .collect();
    file.put(0, "SECTION").put(2, "TABLES").put(0, "TABLE").put(2, "LAYER").put(70, layers.len());
    for layer in layers {
        file.put(0, "LAYER").put(2, layer).put(70, 0).put(62, 7).put(6, "CONTINUOUS");
    }
    file.put(0, "ENDTAB").put(0, "ENDSEC");

    // Numbered, since a block's name may hold few of the characters that a piece's may.
    let block_name = |copy: usize| format!("PIECE_{}", copy + 1);
    file.put(0, "SECTION").put(2, "BLOCKS");
    for (copy, piece) in drawing.pieces.iter().enumerate() {
        file.entity("BLOCK", "1").put(2, block_name(copy)).put(70, 0).place(10, Point::zero());
        write_piece(&mut file, piece);
        file.entity("ENDBLK", "1");
    }
    file.put(0, "ENDSEC").put(0, "SECTION").put(2, "ENTITIES");
    for copy in 0..drawing.pieces.len() {
        file.entity("INSERT", "1").put(2, block_name(copy)).place(10, Point::zero());
    }
    for (layer, name) in GUIDES {
        drawing.own_lines(layer).for_each(|line| file.polyline(name, &line));
    }
    drawing.header_labels.iter().for_each(|label| file.label("HEADER", label));
    file.facts(Point::zero(), [("Style Name", Some(drawing.style.as_str())), ("Units", Some("METRIC"))]);
    file.put(0, "ENDSEC").put(0, "EOF");
    file.0
}

fn write_piece(file: &mut Groups, drawn: &DrawnPiece) {
    let piece = drawn.piece;
    let facts = [
        ("Piece Name", Some(&*piece.name)),
        ("Size", piece.size.as_deref()),
        ("Material", piece.material()),
        ("Quantity", Some("1,0")),
    ];
    file.facts(drawn.label.centre, facts);
    file.polyline("1", &Line::ring(drawn.outline.clone()));
    file.mirror_line(drawn);
    if let Some([from, to, ..]) = drawn.grain_arrow {
        file.entity("LINE", "7").place(10, from).place(11, to);
    }
    drawn.notches.iter().for_each(|notch| file.notch(notch));
    file.drill_holes(drawn);
    drawn.holes.iter().for_each(|ring| file.polyline("11", &Line::ring(ring.clone())));
    for (layer, number) in [(Layer::CutOuts, "11"), (Layer::InnerLines, "8"), (Layer::SewLines, "14")] {
        drawn.lines(layer).iter().for_each(|line| file.polyline(number, line));
    }
    file.label("15", &drawn.label);
}
