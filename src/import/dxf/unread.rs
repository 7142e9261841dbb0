//! Shapes of kinds that are not read, and the question whether they are pieces.

use super::pairs::Pair;
use crate::geometry::{Point, norm, point, ring_contains};
use crate::import::asking::ask;
use crate::import::limits::Budget;
use crate::import::{Loaded, lines};
use crate::model::{Error, ImportOptions, Piece, Question, QuestionKind};

/// Those that can be a piece by themselves.
pub(super) const KINDS: &[&str] = &[
    "HATCH",
    "MPOLYGON",
    "MLINE",
    "SOLID",
    "TRACE",
    "3DFACE",
    "REGION",
    "3DSOLID",
    "BODY",
    "ACAD_PROXY_ENTITY",
    "MESH",
];
pub(super) const EXTERNAL_REFERENCE: &str = "external reference";
/// A smaller one is an arrow head or a symbol.
const SMALLEST_MM: f64 = 30.0;
const ON_EDGE_MM: f64 = 1.0;
const PROBES: usize = 8;

/// Enough of the shape to show where it lies. For an arc of a hatch that is its centre.
pub(super) fn corners(kind: &str, fields: &[Pair]) -> Result<Vec<Point>, Error> {
    let (fields, codes): (_, &[i32]) = match kind {
        "HATCH" => {
            let paths = &fields[fields.iter().position(|field| field.code == 91).unwrap_or(0)..];
            (&paths[..paths.iter().position(|field| field.code == 75).unwrap_or(paths.len())], &[10])
        }
        "MLINE" => (fields, &[11]),
        "SOLID" | "TRACE" | "3DFACE" => (fields, &[10, 11, 12, 13]),
        _ => (fields, &[]),
    };
    let pairs = fields.array_windows().filter(|[x, y]| codes.contains(&x.code) && y.code == x.code + 10);
    let mut corners = pairs.map(|[x, y]| Ok(point(x.number()?, y.number()?))).collect::<Result<Vec<_>, Error>>()?;
    if matches!(kind, "SOLID" | "TRACE") && corners.len() == 4 {
        corners.swap(2, 3);
    }
    Ok(corners)
}

/// A shape that is small or lies on a piece, as a fill does, is no doubt.
pub(super) fn ask_about(loaded: &mut Loaded, options: &ImportOptions) -> Result<(), Error> {
    let (style, budget) = (&mut loaded.reading.style, Budget::default());
    let boxes: Vec<_> = style.pieces.iter().map(|piece| piece.outline.bounds().grown(ON_EDGE_MM)).collect();
    let (mut kinds, mut shown) = (Vec::new(), Vec::new());
    let is_unread = |what: &str| KINDS.contains(&what) || what.starts_with(EXTERNAL_REFERENCE);
    for skipped in loaded.skipped.iter().filter(|skipped| is_unread(&skipped.what)) {
        let mut count = skipped.count - skipped.lines.len();
        for line in skipped.lines.iter().filter(|line| norm(lines::bounds(line).size()) >= SMALLEST_MM) {
            let bounds = lines::bounds(line);
            let near = || style.pieces.iter().zip(&boxes).filter(|(_, own)| own.meets(bounds)).map(|(piece, _)| piece);
            budget
                .compare(boxes.len() / 8 + PROBES * near().map(|piece| piece.outline.points().len()).sum::<usize>())?;
            if !near().any(|piece| lies_on(line, piece)) {
                count += 1;
                shown.push(line.clone());
            }
        }
        kinds.extend((count > 0).then(|| format!("{} ({count})", skipped.what)));
    }
    if !kinds.is_empty() {
        let text = format!(
            "shapes that are not read may be pieces: {}; if they are, draw their outlines or bind the references, and export again",
            kinds.join(", ")
        );
        let question = Question::new(QuestionKind::Unread, text).answered("skip", "They are no pieces");
        ask(&mut style.questions, Question { lines: shown, ..question }, options);
    }
    Ok(())
}

fn lies_on(line: &[Point], piece: &Piece) -> bool {
    let ring = piece.outline.points();
    let probes = || line.iter().step_by(line.len().div_ceil(PROBES));
    let on_it = probes().filter(|&&at| ring_contains(ring, at) || lines::foot_on_ring(ring, at).distance <= ON_EDGE_MM);
    4 * on_it.count() >= 3 * probes().count()
}
