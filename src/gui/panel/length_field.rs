//! A text field for a length, which takes any unit: `1500`, `150cm`, `59,5 in`.

use egui::{Align2, Key, TextEdit, Ui, vec2};

use crate::gui::widgets::select_all;
use crate::gui::wording::Units;
use crate::model::{TypedLength, trimmed};

#[derive(Default)]
pub(super) struct LengthField {
    /// What is being typed, and whether it differs from what was shown.
    draft: Option<(String, bool)>,
    /// Why the last entry was refused.
    pub refusal: Option<String>,
}

impl LengthField {
    pub fn is_being_changed(&self) -> bool {
        matches!(self.draft, Some((_, true)))
    }

    /// Returns a length in the job's unit once the user has entered one that `check` accepts.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        name: &str,
        length: f64,
        units: Units,
        check: impl FnOnce(f64) -> Result<f64, String>,
    ) -> Option<f64> {
        let (mut text, was_edited) = self.draft.take().unwrap_or((trimmed(units.shown_from_job(length), 4), false));
        let field = TextEdit::singleline(&mut text).id_salt(name).desired_width(62.0).align(Align2::RIGHT_CENTER);
        let response = ui.add(field.margin(vec2(6.0, 3.0))).accessible_name(name);
        ui.weak(units.shown.symbol());
        if response.gained_focus() {
            select_all(ui, &response, &text);
            self.refusal = None;
        }
        let was_edited = was_edited || response.changed();
        if response.has_focus() {
            self.draft = Some((text, was_edited));
            return None;
        }
        let pressed = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
        if pressed(Key::Escape) || !(was_edited || pressed(Key::Enter)) {
            return None;
        }
        // The figure shown is rounded, so confirming it must not replace the length behind it.
        let typed =
            || text.parse::<TypedLength>().map(|typed| units.shown.convert(typed.in_unit(units.shown), units.job));
        let entered = if was_edited { typed().and_then(check) } else { Ok(length) };
        self.refusal = entered.clone().err();
        entered.ok()
    }
}
