//! Every change to a project. The window, the command line and the library all make theirs through these.

mod access;
mod adding;
mod changes;
mod fabrics;
mod joining;
mod pieces;
mod planning;
mod predecessors;
mod reloading;
mod restocking;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use joining::PiecePoint;
pub(crate) use planning::NewLay;
pub(crate) use predecessors::{models_for_new_sizes, predecessors};

use super::{
    Colourway, Cut, Error, ErrorKind, FabricId, FabricRule, LayId, Limits, Marker, Material, OrderLine, Piece, PieceId,
    PieceRules, Placement, Project, QuestionKind, Ratio, Reading, Style, StyleId, Warning, within,
};

/// An edit changes only what it names. None takes a marker away but one that sets it, or removes or replaces its lay.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    AddStyles(Vec<Reading>),
    /// Puts a new reading in the style's place. The order, corrections, rules, pins and markers stay.
    ReloadStyle(StyleId, Box<Reading>),
    /// Closes a question with its first answer, by which the file was read, so the file is not needed.
    KeepAsRead(StyleId, QuestionKind),
    SetCuts(PieceId, Vec<Cut>),
    SetPieceRules(PieceId, PieceRules),
    /// Two points that must be in phase, in all sizes: along the length, across the width, or both.
    Join([PiecePoint; 2], [bool; 2]),
    /// In which of the two the join of this number binds. `None` removes it.
    SetJoin(u32, Option<[bool; 2]>),
    /// Puts this piece in the place of the one with its id. Its copies stay where they lay.
    ReplacePiece(Box<Piece>),
    /// To the style that it names, with a new id.
    AddPiece(Box<Piece>),
    DeletePiece(PieceId),
    BringBackPiece(PieceId),
    /// The lays no longer wait for the style's lost pieces of this name.
    DoWithout(StyleId, String),
    /// Gives this material to all that is cut from none.
    CutUnnamedFrom(Material),
    SetFabricRule(FabricId, FabricRule),
    /// An empty name goes back to the pattern's.
    NameFabric(FabricId, String),
    SetLimits(FabricId, Limits),
    /// In the project's order, in all colours together.
    SetGarments(OrderLine),
    /// The whole order. What these do not list is no longer ordered.
    SetOrder(Vec<Colourway>),
    RenameColour(String, String),
    /// On one lay, which then no longer follows the order. This and its plies lock it.
    SetGarmentsOnLay(LayId, OrderLine),
    /// In all, which then have no colour.
    SetPlies(LayId, u32),
    /// In one colour; the empty name is for those with none.
    SetPliesIn(LayId, String, u32),
    Lock(LayId, bool),
    /// Puts these in the place of the fabrics' lays, but for those that [are kept](super::Lay::is_kept).
    ReplaceLays(Vec<FabricId>, Vec<NewLay>),
    /// Whether the lay holds the whole order, or a ratio of its own that starts as that.
    FollowOrder(LayId, bool),
    /// A fabric's first lay follows the order, and a further one starts with a ratio of its own.
    AddLay(Material),
    RemoveLay(LayId),
    SetPins(LayId, Vec<Placement>),
    SetMarker(LayId, Arc<Marker>),
}

impl Project {
    /// The project of these files, in their unit if they share one and else in millimetres.
    pub fn of(readings: Vec<Reading>) -> Result<Self, Error> {
        let mut project = Self::default();
        project.apply(Edit::AddStyles(readings))?;
        Ok(project)
    }

    /// Makes the edit whole, or fails and changes nothing. Returns what the user should be told of its effects.
    pub fn apply(&mut self, edit: Edit) -> Result<Vec<Warning>, Error> {
        self.apply_all(vec![edit])
    }

    /// Makes all of the edits or none.
    pub fn apply_all(&mut self, edits: Vec<Edit>) -> Result<Vec<Warning>, Error> {
        let (mut edited, mut warnings) = (self.clone(), Vec::new());
        for edit in edits {
            warnings.extend(edited.carry_out(edit)?);
        }
        *self = edited;
        Ok(warnings)
    }

    fn carry_out(&mut self, edit: Edit) -> Result<Vec<Warning>, Error> {
        match edit {
            Edit::AddStyles(readings) => return adding::add_styles(self, readings),
            Edit::ReloadStyle(style, reading) => return reloading::reload_style(self, style, *reading),
            Edit::KeepAsRead(style, kind) => keep_as_read(self.style_mut(style)?, kind),
            Edit::SetCuts(piece, cuts) => {
                set_cuts(self.piece_mut(piece)?, cuts)?;
                fabrics::provide_for_materials(self);
            }
            Edit::SetPieceRules(piece, rules) => self.piece_mut(piece)?.rules = rules,
            Edit::Join(ends, axes) => joining::join(self, ends, axes)?,
            Edit::SetJoin(join, axes) => joining::set_join(self, join, axes)?,
            Edit::ReplacePiece(piece) => return pieces::replace_piece(self, *piece),
            Edit::AddPiece(piece) => pieces::add_piece(self, *piece)?,
            Edit::DeletePiece(piece) => pieces::delete_piece(self, piece)?,
            Edit::BringBackPiece(piece) => pieces::bring_back_piece(self, piece),
            Edit::DoWithout(style, name) => {
                for lost in self.style_mut(style)?.lost.iter_mut().filter(|lost| lost.name == name) {
                    lost.is_done_without = true;
                }
            }
            Edit::CutUnnamedFrom(material) => return self.cut_unnamed_from(&material),
            Edit::SetFabricRule(fabric, rule) => {
                return restocking::keeping_to_sheets(self, fabric, |project| project.fabric_mut(fabric)?.set(rule));
            }
            Edit::NameFabric(fabric, name) => fabrics::name_fabric(self, fabric, &name)?,
            Edit::SetLimits(fabric, limits) => {
                limits.check()?;
                self.fabric_mut(fabric)?.limits = limits;
            }
            Edit::SetGarments(line) => planning::set_garments(self, line)?,
            Edit::SetOrder(colours) => planning::set_order(self, colours)?,
            Edit::RenameColour(from, to) => planning::rename_colour(self, &from, &to)?,
            Edit::SetGarmentsOnLay(lay, line) => self.ratio_mut(lay)?.garments.set(line),
            Edit::SetPlies(lay, plies) => {
                within("number of plies", plies, 1..=Ratio::MOST_PLIES)?;
                let ratio = Ratio { plies, colours: Vec::new(), ..self.ratio_mut(lay)?.clone() };
                return self.spread(lay, Some(ratio));
            }
            Edit::SetPliesIn(lay, colour, plies) => {
                let mut ratio = self.ratio_mut(lay)?.clone();
                ratio.set_plies_in(&colour, plies);
                within("number of plies of a lay", ratio.plies, 1..=Ratio::MOST_PLIES)?;
                return self.spread(lay, Some(ratio));
            }
            Edit::Lock(lay, is_locked) => self.ratio_mut(lay)?.is_locked = is_locked,
            Edit::ReplaceLays(fabrics, lays) => planning::replace_lays(self, &fabrics, lays)?,
            Edit::FollowOrder(lay, true) => return self.spread(lay, None),
            Edit::FollowOrder(lay, false) => {
                self.ratio_mut(lay)?;
            }
            Edit::AddLay(material) => {
                let is_further = self.lays_of(&material).next().is_some();
                let lay = fabrics::add_lay(self, &material);
                if is_further {
                    self.ratio_mut(lay)?;
                }
            }
            Edit::RemoveLay(lay) if !self.can_spare(lay) => {
                return Err(
                    ErrorKind::BadValue.error("that is its material's only lay", "Order none of its pieces instead")
                );
            }
            Edit::RemoveLay(lay) => {
                self.lays.retain(|other| other.id != lay);
                fabrics::provide_for_materials(self);
            }
            Edit::SetPins(lay, pins) => self.lay_mut(lay)?.pins = pins,
            Edit::SetMarker(lay, marker) => self.lay_mut(lay)?.marker = Some(marker),
        }
        Ok(Vec::new())
    }

    /// The plies decide how many stacks a stock gives.
    fn spread(&mut self, lay: LayId, ratio: Option<Ratio>) -> Result<Vec<Warning>, Error> {
        let fabric = self.lay_mut(lay)?.fabric;
        restocking::keeping_to_sheets(self, fabric, |project| project.lay_mut(lay).map(|lay| lay.ratio = ratio))
    }

    fn cut_unnamed_from(&mut self, material: &Material) -> Result<Vec<Warning>, Error> {
        let is_unnamed = |cut: &Cut| cut.material == Material::Unnamed;
        let moved: Vec<Piece> = self.pieces().filter(|piece| piece.cuts.iter().any(is_unnamed)).cloned().collect();
        for piece in &moved {
            let mut cuts = piece.cuts.clone();
            for cut in cuts.iter_mut().filter(|cut| is_unnamed(cut)) {
                cut.material = material.clone();
            }
            set_cuts(self.piece_mut(piece.id)?, cuts)?;
        }
        fabrics::provide_for_materials(self);
        let mut styles: Vec<StyleId> = moved.iter().map(|piece| piece.style).collect();
        styles.dedup();
        Ok(fabrics::take_stated(self, &styles, |fabric| fabric.material == *material && fabric.width_assumed))
    }
}

/// Cuts of one material are added up.
fn set_cuts(piece: &mut Piece, cuts: Vec<Cut>) -> Result<(), Error> {
    let mut merged: Vec<Cut> = Vec::new();
    for cut in cuts {
        match merged.iter_mut().find(|earlier| earlier.material == cut.material) {
            Some(earlier) => earlier.quantity = earlier.quantity.plus(cut.quantity),
            None => merged.push(cut),
        }
    }
    if merged.is_empty() {
        return Err(piece.error(ErrorKind::BadValue, "it would be cut from nothing", "Set its quantity to 0 instead"));
    }
    piece.corrections.cuts |= merged != piece.cuts;
    piece.cuts = merged;
    Ok(())
}

fn keep_as_read(style: &mut Style, kind: QuestionKind) {
    for question in style.questions.extract_if(.., |question| question.kind == kind) {
        if let Some((source, first)) = style.source.as_mut().zip(question.answers.first()) {
            source.options.choose(kind, &first.choice);
            source.options = source.options.to_keep();
        }
        style.answered.push(question);
    }
    // A piece that is to be cut as drawn is no half.
    for piece in style.pieces.iter_mut().filter(|_| kind == QuestionKind::Fold) {
        piece.fold_missing = false;
    }
    style.unit_assumed &= kind != QuestionKind::Scale;
}
