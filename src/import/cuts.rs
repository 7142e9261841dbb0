//! From a piece's label to its materials and quantities, with questions about the text that was not used.

use std::collections::{HashMap, HashSet};

use super::asking::ask;
use super::label::{Count, Instruction, Label, Said, Sense, family, inner_material_in, is_same_material};
use super::lines;
use super::text::excerpt;
use crate::geometry::{Point, norm};
use crate::model::{
    Control, Cut, Error, ErrorKind, ImportOptions, Material, Piece, Quantity, Question, QuestionKind, WarningKind,
    message,
};

/// Gives the piece its cuts. The keys overrule the instruction that they stand for, and the others add to them.
pub(super) fn assign(
    piece: &mut Piece,
    label: &Label,
    said: &Said,
    questions: &mut Vec<Question>,
    options: &ImportOptions,
) -> Result<(), Error> {
    let unreadable =
        |text| ErrorKind::BadInput.error(format!("its quantity is {}", excerpt(text)), "Write it like 2 or 1,1");
    let stated = label.stated_count().map_err(unreadable)?;
    // "2X FABRIC" beside a quantity only says that again.
    let is_echo =
        |it: &Instruction| stated.is_some() && it.language.is_none() && family(&it.material) == Some(Sense::Main);
    let cut = |it: &Instruction| (it.material.clone().filter(|_| !is_echo(it)), Some(it.count));
    let mut cuts: Vec<_> = said.instructions.iter().map(cut).collect();
    if cuts.is_empty() {
        cuts.push((None, None));
    }
    let keyed = cuts.iter().position(|(material, _)| is_same_material(material, &label.material)).unwrap_or(0);
    let is_alone = cuts.len() == 1;
    let (material, count) = &mut cuts[keyed];
    *material = label.material.clone().or(material.take()).or(said.material.clone().filter(|_| is_alone));
    *count = stated.or(*count);

    let doubts = said.unused.iter().chain(said.possible_counts.iter().filter(|_| count.is_none()));
    if let Some(text) = doubts.into_iter().next() {
        ask(questions, unused_text(text).about(&piece.name).showing(outline(piece)), options);
    }
    if material.is_none()
        && is_alone
        && let Some(named) = inner_material_in(&piece.name).or_else(|| inner_material_in(said.title.as_ref()?))
    {
        let question = Question::new(
            QuestionKind::Material,
            "some pieces are named as lining or interfacing, but state no material",
        )
        .answered("main", "Cut them from the main fabric")
        .answered("named", "Cut them from what their names say");
        if ask(questions, question.about(&piece.name).showing(outline(piece)), options) == "named" {
            *material = Some(named);
        }
    }
    piece.cuts.clear();
    for (material, count) in cuts {
        let quantity = quantity(count, options, piece);
        piece.cuts.push(Cut { material: material.into(), quantity });
    }
    Ok(())
}

pub(super) fn unused_text(text: &str) -> Question {
    unfollowed(&format!("text such as {} looks like a cutting instruction, but was not used in full", excerpt(text)))
}

/// The question about instructions that the quantities do not follow. No answer makes them do so.
pub(super) fn unfollowed(cause: &str) -> Question {
    let text = format!("{cause}; to follow that text, correct the quantities and materials in the list of pieces");
    Question::new(QuestionKind::Instruction, text).answered("listed", "Ignore that text and keep the quantities")
}

/// Asks about the large pieces that state no quantity, if most others do. `are_counted` goes with `pieces`.
pub(super) fn ask_for_missing(
    pieces: &[Piece],
    are_counted: &[bool],
    questions: &mut Vec<Question>,
    options: &ImportOptions,
) {
    if 2 * are_counted.iter().filter(|&&is_counted| is_counted).count() < pieces.len() {
        return;
    }
    let size = |piece: &Piece| norm(piece.outline.bounds().size());
    let largest = pieces.iter().map(size).fold(0.0, f64::max);
    let about_text = questions.iter().filter(|question| question.kind == QuestionKind::Instruction);
    let asked: HashSet<String> = about_text.flat_map(|question| question.pieces.clone()).collect();
    // An outline that may be no piece at all is asked about already, by its place.
    let place = |ring: &[Point]| lines::cell(lines::bounds(ring).centre(), 1.0);
    let unlabelled = questions.iter().filter(|question| question.kind == QuestionKind::Unlabelled);
    let doubted: HashSet<_> = unlabelled.flat_map(|question| &question.lines).map(|line| place(line)).collect();
    for (piece, is_counted) in pieces.iter().zip(are_counted) {
        let is_asked = asked.contains(&piece.name) || doubted.contains(&place(piece.outline.points()));
        if !is_counted && size(piece) > largest / 4.0 && !is_asked {
            let text = "some pieces state no quantity, though others do; \
                to cut more than one, correct the quantity in the list of pieces";
            let question = Question::new(QuestionKind::Quantity, text).answered("one", "Cut one of each");
            ask(questions, question.about(&piece.name).showing(outline(piece)), options);
        }
    }
}

pub(super) fn outline(piece: &Piece) -> Vec<Point> {
    lines::closed(piece.outline.points().to_vec())
}

fn quantity(count: Option<Count>, options: &ImportOptions, piece: &mut Piece) -> Quantity {
    match count {
        None => Quantity::plain(1),
        Some(Count::Handed(quantity)) => quantity,
        Some(Count::Bare(count)) if count == 0 || count % 2 == 1 || options.no_pairs => Quantity::plain(count),
        Some(Count::Bare(count)) => {
            let half = count / 2;
            let reading = format!("its quantity of {count} was read as {half} as drawn and {half} mirrored");
            piece.warnings.push(WarningKind::Noted.warning(message![
                reading,
                "; for all alike use ",
                Control::NoPairs
            ]));
            Quantity { as_drawn: half, mirrored: half }
        }
    }
}

/// Free text spells one material in several ways, and leaves the main fabric unsaid. Each would get a lay of its own.
pub(super) fn unify_materials(pieces: &mut [Piece]) {
    let mut spellings: HashMap<String, String> = HashMap::new();
    let mut roles: Vec<(Sense, String)> = Vec::new();
    for piece in pieces.iter_mut() {
        for cut in &mut piece.cuts {
            let Material::Named(name) = &mut cut.material else { continue };
            let first = spellings.entry(name.to_lowercase()).or_insert_with(|| {
                let Some(role) = family(&Some(name.clone())) else { return name.clone() };
                let known = roles.iter().find(|(known, _)| *known == role).map(|(_, first)| first.clone());
                roles.extend(known.is_none().then(|| (role, name.clone())));
                known.unwrap_or_else(|| name.clone())
            });
            if first.to_lowercase() != name.to_lowercase() {
                let text = format!("its material {name} was read as another word for {first}");
                piece.warnings.push(WarningKind::Noted.warning(text));
            }
            name.clone_from(first);
        }
    }
    let Some((_, main)) = roles.iter().find(|(role, _)| *role == Sense::Main) else { return };
    for piece in pieces {
        if let Some(cut) = piece.cuts.iter_mut().find(|cut| cut.material == Material::Unnamed) {
            cut.material = Material::Named(main.clone());
            piece.warnings.push(WarningKind::Noted.warning(format!("it names no material, so it is cut from {main}")));
        }
    }
}
