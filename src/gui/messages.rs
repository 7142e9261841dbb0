//! What just happened, shown over the foot of the central view.

use std::time::Duration;

use egui::{Align2, Area, Color32, Id, Label, Order, Rect, Stroke, Ui, vec2};

use super::icons::Icon;
use super::theme::{card_frame, palette};
use super::wording::WindowWording;
use crate::model::{Error, Warning};

const SECONDS_FOR_NEWS: f64 = 5.0;
const MOST_KEPT: usize = 3;

#[derive(Default)]
pub(super) struct Messages {
    /// These stay until they are dismissed, or the next run starts.
    problems: Vec<String>,
    /// These stay until they are dismissed, or their edit is undone.
    warnings: Vec<String>,
    /// With the time at which it was first shown.
    news: Option<(String, Option<f64>)>,
    news_is_refusal: bool,
}

impl Messages {
    pub fn tell(&mut self, news: String) {
        (self.news, self.news_is_refusal) = (Some((news, None)), false);
    }

    /// Says in passing what went wrong, or why something was not done.
    pub fn refuse(&mut self, reason: String) {
        (self.news, self.news_is_refusal) = (Some((reason, None)), true);
    }

    pub fn report(&mut self, error: &Error, wording: WindowWording) {
        self.report_of(None, error, wording);
    }

    /// `subject` says what failed, where the error itself does not.
    pub fn report_of(&mut self, subject: Option<&str>, error: &Error, wording: WindowWording) {
        log::warn!("{error}");
        let subject = subject.map_or(String::new(), |subject| format!("{subject}. "));
        keep(&mut self.problems, subject + &wording.error(error));
    }

    /// The warnings of one edit make one message.
    pub fn warn(&mut self, warnings: &[Warning], wording: WindowWording) {
        if !warnings.is_empty() {
            let lines: Vec<String> = warnings.iter().map(|warning| wording.warning(warning, true)).collect();
            keep(&mut self.warnings, lines.join("\n"));
        }
    }

    pub fn clear_problems(&mut self) {
        (self.problems, self.news) = (Vec::new(), None);
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// The messages stand `clearance` above the foot of `over`.
    pub fn ui(&mut self, ui: &Ui, over: Rect, clearance: f32) {
        if let Some((_, since)) = &mut self.news {
            let now = ui.time();
            match SECONDS_FOR_NEWS - (now - *since.get_or_insert(now)) {
                ..=0.0 => self.news = None,
                left => ui.request_repaint_after(Duration::from_secs_f64(left)),
            }
        }
        if self.problems.is_empty() && self.warnings.is_empty() && self.news.is_none() {
            return;
        }
        let area = Area::new(Id::unique("messages")).order(Order::Middle).pivot(Align2::CENTER_BOTTOM);
        area.fixed_pos(over.center_bottom() - vec2(0.0, clearance)).show(ui.ctx(), |ui| {
            let (width, palette) = ((over.width() - 120.0).clamp(200.0, 560.0), palette(ui));
            self.problems.retain(|text| !dismissed_ui(ui, text, Icon::Warning, palette.bad, width));
            self.warnings.retain(|text| !dismissed_ui(ui, text, Icon::Warning, palette.warning, width));
            let (icon, colour) =
                if self.news_is_refusal { (Icon::Warning, palette.bad) } else { (Icon::Tick, palette.good) };
            self.news.take_if(|(text, _)| dismissed_ui(ui, text, icon, colour, width));
        });
    }
}

fn keep(shown: &mut Vec<String>, text: String) {
    shown.retain(|earlier| *earlier != text);
    shown.insert(0, text);
    shown.truncate(MOST_KEPT);
}

fn dismissed_ui(ui: &mut Ui, text: &str, icon: Icon, colour: Color32, width: f32) -> bool {
    let frame = card_frame(ui).stroke(Stroke::new(1.0, colour)).shadow(ui.visuals().popup_shadow);
    let row_ui = |ui: &mut Ui| {
        icon.ui(ui, colour);
        let text = ui.painter().layout(text.to_owned(), super::theme::BODY, palette(ui).text, width);
        ui.add(Label::new(text).selectable(true));
        Icon::Close.button_ui(ui, "Dismiss").clicked()
    };
    frame.show(ui, |ui| ui.horizontal(row_ui).inner).inner
}
