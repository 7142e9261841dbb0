//! What just happened, shown over the foot of the central view.

use std::time::Duration;

use egui::{Align2, Area, Id, Label, Order, Rect, Stroke, Ui, vec2};

use super::icons::Icon;
use super::theme::{card_frame, palette};
use super::wording::explained;
use crate::model::Error;

const SECONDS_FOR_NEWS: f64 = 5.0;
const MOST_PROBLEMS: usize = 3;

#[derive(Default)]
pub(super) struct Messages {
    /// These stay until they are dismissed.
    problems: Vec<String>,
    /// With the time at which it was first shown.
    news: Option<(String, Option<f64>)>,
    news_is_refusal: bool,
}

impl Messages {
    pub fn tell(&mut self, news: String) {
        (self.news, self.news_is_refusal) = (Some((news, None)), false);
    }

    /// Says in passing why something was not done.
    pub fn refuse(&mut self, reason: String) {
        (self.news, self.news_is_refusal) = (Some((reason, None)), true);
    }

    pub fn report(&mut self, error: &Error) {
        let text = explained(error);
        self.problems.retain(|shown| *shown != text);
        self.problems.insert(0, text);
        self.problems.truncate(MOST_PROBLEMS);
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn ui(&mut self, ui: &Ui, over: Rect) {
        if let Some((_, since)) = &mut self.news {
            let now = ui.time();
            match SECONDS_FOR_NEWS - (now - *since.get_or_insert(now)) {
                ..=0.0 => self.news = None,
                left => ui.request_repaint_after(Duration::from_secs_f64(left)),
            }
        }
        if self.problems.is_empty() && self.news.is_none() {
            return;
        }
        let area = Area::new(Id::unique("messages")).order(Order::Middle).pivot(Align2::CENTER_BOTTOM);
        area.fixed_pos(over.center_bottom() - vec2(0.0, 40.0)).show(ui.ctx(), |ui| {
            let width = (over.width() - 120.0).clamp(200.0, 560.0);
            self.problems.retain(|text| !dismissed_ui(ui, text, false, width));
            self.news.take_if(|(text, _)| dismissed_ui(ui, text, !self.news_is_refusal, width));
        });
    }
}

fn dismissed_ui(ui: &mut Ui, text: &str, is_good: bool, width: f32) -> bool {
    let (icon, colour) = if is_good { (Icon::Tick, palette(ui).good) } else { (Icon::Warning, palette(ui).bad) };
    let frame = card_frame(ui).stroke(Stroke::new(1.0, colour)).shadow(ui.visuals().popup_shadow);
    let row_ui = |ui: &mut Ui| {
        icon.ui(ui, colour);
        let text = ui.painter().layout(text.to_owned(), super::theme::BODY, palette(ui).text, width);
        ui.add(Label::new(text).selectable(true));
        Icon::Close.button_ui(ui, "Dismiss").clicked()
    };
    frame.show(ui, |ui| ui.horizontal(row_ui).inner).inner
}
