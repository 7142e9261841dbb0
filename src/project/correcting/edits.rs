//! The edits for what the user asks of some pieces. All but a change of size reach every size of each.

use std::collections::HashSet;

use super::steps::{corrected, replayed};
use crate::geometry::{Outline, point};
use crate::model::{
    Correction, Corrections, Cut, Edit, Error, ErrorKind, Piece, PieceId, Project, Provenance, Segment, StyleId, Unit,
    length_within, printable,
};

/// A binding, a waistband or the like, with its grain along its length.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NewRectangle {
    pub style: StyleId,
    pub name: String,
    /// `None` adds it to every size of the style.
    pub size: Option<String>,
    /// In the project's unit.
    pub length: f64,
    pub width: f64,
    pub cut: Cut,
}

fn in_all_sizes<'a>(project: &'a Project, pieces: &[PieceId]) -> Vec<&'a Piece> {
    let chosen: Vec<&Piece> = pieces.iter().filter_map(|&id| project.piece(id)).collect();
    project.pieces().filter(|piece| chosen.iter().any(|chosen| piece.is_size_of(chosen))).collect()
}

pub(crate) fn edits_to_correct(project: &Project, pieces: &[PieceId], step: &Correction) -> Result<Vec<Edit>, Error> {
    let mut reached = in_all_sizes(project, pieces);
    reached.retain(|piece| !matches!(step, Correction::Size(_)) || pieces.contains(&piece.id));
    // A size that is drawn whole stays as it is while the halves of the others are unfolded.
    let halves: Vec<&Piece> = reached.iter().copied().filter(|piece| step.is_of_fold() && piece.fold_missing).collect();
    reached.retain(|piece| piece.fold_missing || !halves.iter().any(|half| half.is_size_of(piece)));
    reached.into_iter().map(|piece| Ok(Edit::ReplacePiece(Box::new(corrected(piece, step, project.unit)?)))).collect()
}

/// Leaves out the last step like this one, and takes the others again.
pub(crate) fn edits_to_take_back(project: &Project, piece: PieceId, step: &Correction) -> Result<Vec<Edit>, Error> {
    let mut edits = Vec::new();
    for size in in_all_sizes(project, &[piece]) {
        let mut steps = size.corrections.steps.clone();
        let Some(index) = steps.iter().rposition(|own| own == step) else { continue };
        if matches!(step, Correction::Mirror | Correction::Unfold(_))
            && steps[index + 1..].iter().any(Correction::has_place)
        {
            let cause = "later corrections name edges or places, which would move";
            return Err(size.error(ErrorKind::BadValue, cause, "Take those back first"));
        }
        steps.remove(index);
        let as_read = Piece { id: size.id, style: size.style, file: size.file.clone(), ..size.as_read().clone() };
        let (again, faults) = replayed(&as_read, &steps, project.unit);
        if let Some(fault) = faults.into_iter().next() {
            return Err(fault);
        }
        let corrections = Corrections { steps, as_read: again.corrections.as_read.clone(), ..size.corrections.clone() };
        // A match point was mirrored with the piece, and goes back with it.
        let unmirrored = if *step == Correction::Mirror { &corrected(size, step, project.unit)? } else { size };
        let (rules, cuts) = (again.rules_like(unmirrored, &unmirrored.rules), size.cuts.clone());
        edits.push(Edit::ReplacePiece(Box::new(Piece { rules, cuts, corrections, ..again })));
    }
    Ok(edits)
}

pub(crate) fn edits_to_cut(project: &Project, pieces: &[PieceId], cuts: impl Fn(&Piece) -> Vec<Cut>) -> Vec<Edit> {
    in_all_sizes(project, pieces).into_iter().map(|piece| Edit::SetCuts(piece.id, cuts(piece))).collect()
}

pub(crate) fn edits_to_delete(project: &Project, pieces: &[PieceId]) -> Vec<Edit> {
    in_all_sizes(project, pieces).into_iter().map(|piece| Edit::DeletePiece(piece.id)).collect()
}

/// With no `name`, each is called like its original, with "copy".
pub(crate) fn edits_to_duplicate(
    project: &Project,
    pieces: &[PieceId],
    name: Option<&str>,
) -> Result<Vec<Edit>, Error> {
    let taken: HashSet<&str> = project.pieces().map(|piece| piece.name.as_str()).collect();
    let duplicate = |piece: &Piece| {
        let numbered = (2..).map(|number| format!("{} copy {number}", piece.name));
        let free = std::iter::once(format!("{} copy", piece.name)).chain(numbered).find(|it| !taken.contains(&**it));
        let mut twin =
            corrected(piece, &Correction::Name(name.map(Into::into).or(free).unwrap_or_default()), project.unit)?;
        if twin.corrections.provenance == Provenance::Read {
            twin.corrections.provenance = Provenance::Duplicate;
        }
        Ok(Edit::AddPiece(Box::new(twin)))
    };
    in_all_sizes(project, pieces).into_iter().map(duplicate).collect()
}

pub(crate) fn edits_to_add(project: &Project, rectangle: &NewRectangle) -> Result<Vec<Edit>, Error> {
    let NewRectangle { style, name, size, length, width, cut } = rectangle;
    let (name, &length, &width) = (printable(name), length, width);
    if name.is_empty() {
        return Err(ErrorKind::BadValue.error("the rectangle has no name", "Type one"));
    }
    for side in [length, width] {
        length_within("rectangle's side", side * project.unit.in_mm(), 1.0..=1e6, Unit::Mm)
            .map_err(|it| it.of_piece(&name))?;
    }
    let corners = vec![point(0.0, 0.0), point(length, 0.0), point(length, width), point(0.0, width)];
    let outline = Outline::new(corners).map_err(|fault| ErrorKind::BadValue.error(fault, "Give other sides"))?;
    let mut piece = Piece { style: *style, cuts: vec![cut.clone()], ..Piece::new(name, outline) };
    piece.marks.grain = Some(Segment { from: point(0.2 * length, width / 2.0), to: point(0.8 * length, width / 2.0) });
    piece.corrections.provenance = Provenance::Added;

    let own_lines = project.current_order().lines.into_iter().filter(|line| line.style == *style);
    let mut sizes: Vec<Option<String>> = own_lines.filter_map(|line| line.size).map(Some).collect();
    if size.is_some() || sizes.is_empty() {
        sizes = vec![size.clone()];
    }
    Ok(sizes.into_iter().map(|size| Edit::AddPiece(Box::new(Piece { size, ..piece.clone() }))).collect())
}
