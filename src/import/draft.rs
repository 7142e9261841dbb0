//! A piece as a drawing gives it, and the steps from there to a style: quantities, folds, notches, holes.

use std::collections::{HashMap, HashSet};

use super::asking::ask;
use super::label::{Fold, Label, denies_allowance, names_fold};
use super::limits::{self, Budget, MOST_HOLES_IN_PIECE};
use super::loaded::Notices;
use super::{cuts, folds, grain, hints, lines, notches, shapes, unfold};
use crate::geometry::{Outline, Point, norm};
use crate::model::{
    Error, ErrorKind, ImportOptions, LostPiece, Marks, Piece, Quantity, Question, QuestionKind, Reading, Segment,
    Style, Warning, WarningKind,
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
    /// Where bare words for a fold stand, if that is known.
    pub fold_captions: Vec<Point>,
    /// Text somewhere in its drawing says that seam allowances are not included.
    pub is_said_to_be_net: bool,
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
    hints::read_sizes(drafts.iter_mut().map(|draft| (&mut draft.name, &mut draft.label)).collect());
    share_labels(&mut drafts);
    let are_net =
        drafts.iter().any(|draft| draft.is_said_to_be_net || draft.label.lines.iter().any(|it| denies_allowance(it)));
    let has_material_keys = drafts.iter().any(|draft| draft.label.material.is_some());
    let (mut pieces, mut are_counted) = (Vec::new(), Vec::new());
    for draft in drafts {
        let (notches, cut_outs) =
            (draft.marks.notches.len() + draft.unmirrored.notches.len(), draft.marks.cut_outs.len());
        budget.compare(4 * notches * (draft.ring.len() + notches))?;
        let holes = draft.holes.len() + if options.holes { cut_outs } else { 0 };
        budget.compare(20 * holes.min(MOST_HOLES_IN_PIECE) * draft.ring.len())?;
        let fold_axes = if draft.label.lines.iter().any(|it| names_fold(it)) { hints::MOST_AXES } else { 0 };
        budget.compare(fold_axes * hints::PROBES * draft.ring.len())?;
        let (name, label) = (draft.name.clone(), draft.label.clone());
        match draft.piece(&mut notices.questions, options) {
            Ok(piece) => {
                pieces.push(piece);
                are_counted.push(label.count() != Ok(None));
            }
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
        piece.warnings.push(WarningKind::Noted.warning("its quantity is 0, so it is listed but not ordered"));
    }
    if !has_material_keys {
        cuts::unify_materials(&mut pieces);
    }
    cuts::ask_for_missing(&pieces, &are_counted, &mut notices.questions, options);
    if are_net {
        hints::ask_about_allowance(&pieces, &mut notices.questions, options);
    }
    grain::ask_for_missing(&mut pieces, &mut notices.questions, options);
    notices.warnings.extend(missing_sizes(&pieces, &notices.lost));
    let Notices { warnings, lost, questions } = notices;
    let style = Style { pieces, warnings, lost, questions, ..Style::default() };
    let mut reading = Reading { style, ..Reading::default() };
    reading.order_one_garment(sample_size);
    Ok(reading)
}

/// A piece that could not be read, with what its label tells of the lays that need it.
pub(super) fn lost(name: &str, label: &Label, fault: &Error) -> LostPiece {
    let material = label.only_material();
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
        let Self { name, label, ring, holes, mut marks, second_fold, unmirrored, fold_captions, warnings, .. } = self;
        let mut piece = shapes::holed_piece(&name, ring, holes)?;
        marks.inner_lines.append(&mut piece.marks.inner_lines);
        let has_length = |line: &Segment| norm(line.to - line.from) > 1e-6;
        piece.marks = Marks { grain: marks.grain.filter(has_length), fold: marks.fold.filter(has_length), ..marks };
        piece.warnings.extend(warnings);

        let said = label.said();
        let is_in_pairs = said.instructions.first().is_some_and(|it| it.count.total() % 2 == 0);
        let may_be_half = said.names_fold
            && !(is_in_pairs && hints::are_turnings(&piece, &fold_captions))
            && !hints::is_drawn_whole(&piece, &fold_captions);
        let fold = said.fold.or(may_be_half.then_some(Fold::Required));
        let mut piece = made_whole(piece, second_fold, fold, questions, options)?;
        piece.marks.grain = piece.marks.grain.map(|line| grain::within(line, &piece.outline));
        if said.on_bias {
            grain::ask_about_bias(&mut piece, questions, options);
        }
        piece.marks.append(unmirrored);
        piece.marks.notches = notches::tidied(&piece.marks.notches, piece.outline.points());
        if options.holes {
            open_cut_outs(&mut piece);
        }
        cuts::assign(&mut piece, &label, &said, questions, options)?;
        Ok(Piece { size: label.size, ..piece })
    }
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
                WarningKind::Noted.warning("it lies on both sides of its mirror line, so it was read as a whole piece"),
            );
        }
        (Some(line), _) => {
            let remedy = "Draw the mirror line along the folded edge";
            return folds::on_mirror_lines(&piece, line, second_fold, questions, options)
                .map_err(|fault| ErrorKind::BadInput.error(fault.cause_message(), remedy));
        }
        (None, Some(Fold::Required)) => {
            let unfolds = options.unfold || options.answer_to(QuestionKind::Fold) == Some("unfold");
            let unfolds = unfolds && !options.settled_folds.contains(&piece.name);
            let likeliest = unfolds.then(|| folds::likeliest_edge(&piece, questions, options)).flatten();
            if let Some(edge) = likeliest {
                let (from, to) = (lines::place(edge.from), lines::place(edge.to));
                piece.warnings.push(
                    WarningKind::Assumed
                        .warning(format!("it has no mirror line, and was unfolded along its edge {from} to {to}")),
                );
                return unfold::unfold_along(&piece, edge);
            }
            ask_for_fold(&mut piece, questions, options);
        }
        (None, Some(Fold::Optional)) => {
            piece.warnings.push(
                WarningKind::Noted.warning("its label offers a fold, but none is drawn, so it is cut without one"),
            );
        }
        (None, None) => {}
    }
    Ok(piece)
}

fn ask_for_fold(piece: &mut Piece, questions: &mut Vec<Question>, options: &ImportOptions) {
    let text = "some pieces are labelled to be cut on the fold, but no mirror line is drawn, so they may be halves";
    let question = Question::new(QuestionKind::Fold, text)
        .answered("as-drawn", "Cut them as they are drawn")
        .answered("unfold", "Unfold each along its likeliest edge");
    ask(questions, question.about(&piece.name).showing(cuts::outline(piece)), options);
    piece.fold_missing = options.answer_to(QuestionKind::Fold) != Some("as-drawn");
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
