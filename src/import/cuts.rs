//! From a piece's label to its materials and quantities, with questions about the text that was not used.

use std::collections::HashMap;

use super::asking::ask;
use super::label::{Count, Instruction, Label, Said, Sense, family, inner_material_in, is_same_material};
use super::lines;
use super::text::excerpt;
use crate::geometry::Point;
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
    let text = format!("text such as {} looks like a cutting instruction, but was not used in full", excerpt(text));
    Question::new(QuestionKind::Instruction, text).answered("listed", "Cut the pieces as they are listed")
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
    let mut main_fabrics = Vec::new();
    for cut in pieces.iter_mut().flat_map(|piece| &mut piece.cuts) {
        let Material::Named(name) = &mut cut.material else { continue };
        let first = spellings.entry(name.to_lowercase()).or_insert_with(|| {
            main_fabrics.extend(Some(name.clone()).filter(|name| family(&Some(name.clone())) == Some(Sense::Main)));
            name.clone()
        });
        name.clone_from(first);
    }
    let [main] = &main_fabrics[..] else { return };
    for piece in pieces {
        if let Some(cut) = piece.cuts.iter_mut().find(|cut| cut.material == Material::Unnamed) {
            cut.material = Material::Named(main.clone());
            piece.warnings.push(WarningKind::Noted.warning(format!("it names no material, so it is cut from {main}")));
        }
    }
}
