//! A piece as a drawing gives it, and the steps from there to a style: quantities, folds, notches, holes.

use std::collections::{HashMap, HashSet};

use super::label::{Count, Fold, Label};
use super::limits::{self, Budget, MOST_HOLES_IN_PIECE};
use super::loaded::Notices;
use super::text::excerpt;
use super::{folds, lines, notches, shapes, unfold};
use crate::geometry::{Outline, Point, dot, norm, ring_contains};
use crate::model::{
    Control, Error, ErrorKind, ImportOptions, LostPiece, Marks, Piece, Quantity, Question, Reading, Segment, Style,
    Warning, WarningKind, message,
};

/// In millimetres. If `marks.fold` is set, it may be half a piece.
#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    pub name: String,
    pub label: Label,
    pub ring: Vec<Point>,
    pub holes: Vec<Vec<Point>>,
    pub marks: Marks,
    /// The other mirror line of what may be a quarter.
    pub second_fold: Option<Segment>,
    /// Marks that stay on their own side of the fold.
    pub unmirrored: Marks,
    pub warnings: Vec<Warning>,
}

/// One garment in the sample size. A draft that makes no piece costs only itself.
pub(super) fn reading(
    mut drafts: Vec<Draft>,
    sample_size: Option<&str>,
    mut notices: Notices,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Reading, Error> {
    limits::check_pieces(drafts.len())?;
    share_labels(&mut drafts);
    let mut pieces = Vec::new();
    for draft in drafts {
        let (notches, cut_outs) =
            (draft.marks.notches.len() + draft.unmirrored.notches.len(), draft.marks.cut_outs.len());
        budget.compare(4 * notches * (draft.ring.len() + notches))?;
        let holes = draft.holes.len() + if options.holes { cut_outs } else { 0 };
        budget.compare(20 * holes.min(MOST_HOLES_IN_PIECE) * draft.ring.len())?;
        let (name, label) = (draft.name.clone(), draft.label.clone());
        match draft.piece(&mut notices.questions, options) {
            Ok(piece) => pieces.push(piece),
            Err(fault) => notices.lost.push(lost(&name, &label, &fault)),
        }
    }
    if !pieces.is_empty() && pieces.iter().all(|piece| piece.quantity().total() == 0) {
        for cut in pieces.iter_mut().flat_map(|piece| &mut piece.cuts) {
            cut.quantity = Quantity::plain(1);
        }
        notices
            .warnings
            .push(WarningKind::Assumed.warning("every quantity in it is 0, so one of each piece is ordered"));
    }
    for piece in pieces.iter_mut().filter(|piece| piece.quantity().total() == 0) {
        piece.warnings.push(WarningKind::Skipped.warning("its quantity is 0, so it is listed but not ordered"));
    }
    note_missing_grain(&mut pieces, &mut notices.warnings);
    notices.warnings.extend(missing_sizes(&pieces, &notices.lost));
    let Notices { warnings, lost, questions } = notices;
    let style = Style { pieces, warnings, lost, questions, ..Style::default() };
    let mut reading = Reading { style, ..Reading::default() };
    reading.order_one_garment(sample_size);
    Ok(reading)
}

/// A piece that could not be read, with what its label tells of the lays that need it.
pub(super) fn lost(name: &str, label: &Label, fault: &Error) -> LostPiece {
    let material = label.material.clone().or_else(|| label.cut_from.clone());
    LostPiece { size: label.size.clone(), material, ..LostPiece::new(name, fault) }
}

/// Exporters often give a piece's quantity and material in one size only.
fn share_labels(drafts: &mut [Draft]) {
    let mut by_name: HashMap<String, Label> = HashMap::new();
    for draft in drafts.iter().filter(|draft| draft.label.size.is_some()) {
        by_name.entry(draft.name.clone()).or_default().inherit(&draft.label);
    }
    for draft in drafts {
        if let Some(shared) = by_name.get(&draft.name) {
            draft.label.inherit(shared);
        }
    }
}

fn note_missing_grain(pieces: &mut [Piece], warnings: &mut Vec<Warning>) {
    if pieces.iter().all(|piece| piece.marks.grain.is_none()) {
        warnings.push(WarningKind::Assumed.warning(message![
            "it has no grain lines, so the drawing's x axis runs along the fabric; for pieces drawn upright use ",
            Control::AcrossTheGrain,
        ]));
        return;
    }
    for piece in pieces.iter_mut().filter(|piece| piece.marks.grain.is_none()) {
        piece
            .warnings
            .push(WarningKind::Assumed.warning("it has no grain line, so the drawing's x axis runs along the fabric"));
    }
}

/// A garment of a size in which a piece is not drawn would lack that piece.
fn missing_sizes(pieces: &[Piece], lost: &[LostPiece]) -> Vec<Warning> {
    let sized = || pieces.iter().filter_map(|piece| Some((piece.name.as_str(), piece.size.as_deref()?)));
    let drawn: HashSet<(&str, &str)> =
        sized().chain(lost.iter().filter_map(|lost| Some((lost.name.as_str(), lost.size.as_deref()?)))).collect();
    let (mut seen_names, mut seen_sizes) = (HashSet::new(), HashSet::new());
    let names: Vec<&str> = sized().map(|(name, _)| name).filter(|name| seen_names.insert(*name)).collect();
    let sizes: Vec<&str> = sized().map(|(_, size)| size).filter(|size| seen_sizes.insert(*size)).collect();
    let notice = |name: &str| {
        let absent: Vec<&str> = sizes.iter().copied().filter(|size| !drawn.contains(&(name, size))).take(20).collect();
        let text = format!("it is not drawn in size {}, so such a garment is cut without it", absent.join(", "));
        (!absent.is_empty()).then(|| WarningKind::Doubtful.warning(text).of_piece(name))
    };
    names.into_iter().filter_map(notice).collect()
}

impl Draft {
    fn piece(self, questions: &mut Vec<Question>, options: &ImportOptions) -> Result<Piece, Error> {
        let Self { name, label, ring, holes, mut marks, second_fold, unmirrored, warnings } = self;
        let mut piece = shapes::holed_piece(&name, ring, holes)?;
        marks.inner_lines.append(&mut piece.marks.inner_lines);
        let has_length = |line: &Segment| norm(line.to - line.from) > 1e-6;
        piece.marks = Marks { grain: marks.grain.filter(has_length), fold: marks.fold.filter(has_length), ..marks };
        piece.warnings.extend(warnings);

        let mut piece = made_whole(piece, second_fold, label.fold, questions, options)?;
        piece.marks.grain = piece.marks.grain.map(|grain| within(grain, &piece.outline));
        piece.marks.append(unmirrored);
        piece.marks.notches = notches::tidied(&piece.marks.notches, piece.outline.points());
        if options.holes {
            open_cut_outs(&mut piece);
        }
        let quantity = quantity(&label, options, &mut piece.warnings)?;
        Ok(Piece { size: label.size, ..piece }.cut_from(label.material.or(label.cut_from), quantity))
    }
}

/// A grain line that runs off a narrow piece would be drawn over its neighbours, so it is laid across the piece instead.
fn within(grain: Segment, outline: &Outline) -> Segment {
    const ON_EDGE_MM: f64 = 1.0;
    let ring = outline.points();
    let is_on_piece = |at| ring_contains(ring, at) || lines::foot_on_ring(ring, at).distance <= ON_EDGE_MM;
    if is_on_piece(grain.from) && is_on_piece(grain.to) {
        return grain;
    }
    let along = (grain.to - grain.from) / norm(grain.to - grain.from);
    let widest_stretch = |through: Point| {
        let mut offsets: Vec<f64> = lines::crossings(ring, through, along).map(|at| dot(at - through, along)).collect();
        offsets.sort_by(f64::total_cmp);
        let &[from, to] = offsets.as_chunks().0.iter().max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
        let margin = (to - from) / 10.0;
        (margin > 0.1).then(|| Segment { from: through + along * (from + margin), to: through + along * (to - margin) })
    };
    widest_stretch(grain.from).or_else(|| widest_stretch(outline.bounds().centre())).unwrap_or(grain)
}

fn made_whole(
    mut piece: Piece,
    second_fold: Option<Segment>,
    named: Option<Fold>,
    questions: &mut Vec<Question>,
    options: &ImportOptions,
) -> Result<Piece, Error> {
    match (piece.marks.fold, named) {
        (Some(line), _) if unfold::spans(&piece, line) => {
            piece.warnings.push(
                WarningKind::Assumed
                    .warning("it lies on both sides of its mirror line, so it was read as a whole piece"),
            );
        }
        (Some(line), _) => {
            let remedy = "Draw the mirror line along the folded edge";
            return folds::on_mirror_lines(&piece, line, second_fold, questions, options)
                .map_err(|fault| ErrorKind::BadInput.error(fault.cause_message(), remedy));
        }
        (None, Some(Fold::Required)) => {
            let likeliest = options.unfold.then(|| folds::likeliest_edge(&piece, questions, options)).flatten();
            if let Some(edge) = likeliest {
                let (from, to) = (lines::place(edge.from), lines::place(edge.to));
                piece.warnings.push(
                    WarningKind::Assumed
                        .warning(format!("it has no mirror line, and was unfolded along its edge {from} to {to}")),
                );
                return unfold::unfold_along(&piece, edge);
            }
            piece.fold_missing = true;
            piece.warnings.push(WarningKind::FoldNotDrawn.warning(message![
                "its label says to cut it on the fold, but no mirror line is drawn along an edge, ",
                "so it is still a half; unfold it with ",
                Control::Unfold,
            ]));
        }
        (None, Some(Fold::Optional)) => {
            piece.warnings.push(
                WarningKind::Assumed.warning("its label offers a fold, but none is drawn, so it is cut without one"),
            );
        }
        (None, None) => {}
    }
    Ok(piece)
}

fn quantity(label: &Label, options: &ImportOptions, warnings: &mut Vec<Warning>) -> Result<Quantity, Error> {
    let unreadable =
        |text| ErrorKind::BadInput.error(format!("its quantity is {}", excerpt(text)), "Write it like 2 or 1,1");
    Ok(match label.count().map_err(unreadable)? {
        None => Quantity::plain(1),
        Some(Count::Handed(quantity)) => quantity,
        Some(Count::Bare(count)) if count == 0 || count % 2 == 1 || options.no_pairs => Quantity::plain(count),
        Some(Count::Bare(count)) => {
            let half = count / 2;
            let reading = format!("its quantity of {count} was read as {half} as drawn and {half} mirrored");
            warnings.push(WarningKind::Assumed.warning(message![reading, "; for all alike use ", Control::NoPairs]));
            Quantity { as_drawn: half, mirrored: half }
        }
    })
}

fn open_cut_outs(piece: &mut Piece) {
    for (rank, ring) in std::mem::take(&mut piece.marks.cut_outs).into_iter().enumerate() {
        let hole = (rank < MOST_HOLES_IN_PIECE).then(|| Outline::new(ring.clone()).ok()).flatten();
        match hole.filter(|hole| shapes::has_room_for(piece, hole)) {
            Some(hole) => piece.holes.push(hole),
            None => piece.marks.cut_outs.push(ring),
        }
    }
    if !piece.marks.cut_outs.is_empty() {
        let count = piece.marks.cut_outs.len();
        let text = format!("{count} of its cut-outs cross another line or are too many, so nothing is nested in them");
        piece.warnings.push(WarningKind::Skipped.warning(text));
    }
}
