//! Small controls that several views share.

use egui::{
    Align, Button, Color32, Context, Frame, Id, Label, Layout, Margin, Modal, Response, RichText, ScrollArea, Ui,
    UiBuilder, vec2,
};

use super::icons::Icon;
use super::theme::{RADIUS, palette};
use crate::model::WarningKind;

const PRIMARY: Color32 = Color32::from_rgb(0x1f, 0x66, 0xe0);
const LABEL_WIDTH: f32 = 62.0;

pub(super) fn primary_button(text: &str) -> Button<'_> {
    Button::new(RichText::new(text).color(Color32::WHITE)).fill(PRIMARY).min_size(vec2(72.0, 24.0))
}

pub(super) fn small(ui: &Ui, text: impl Into<String>) -> RichText {
    RichText::new(text).small().color(palette(ui).weak)
}

/// A heading, with `trailing_ui` laid out from the right end of its line.
pub(super) fn section_ui(ui: &mut Ui, title: &str, trailing_ui: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            trailing_ui(ui);
            let title = Label::new(small(ui, title.to_uppercase()).extra_letter_spacing(0.8)).truncate();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(title));
        });
    });
}

/// Scrolls the rest of a side panel, with the bar in the panel's margin rather than over its contents.
pub(super) fn side_scroll_ui(ui: &mut Ui, contents_ui: impl FnOnce(&mut Ui)) {
    let rect = ui.available_rect_before_wrap();
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect.with_max_x(rect.right() + 7.0)));
    ScrollArea::vertical().auto_shrink(false).content_margin(Margin { right: 7, ..Margin::ZERO }).show(ui, |ui| {
        contents_ui(ui);
        scroll_to_focus(ui);
    });
}

/// At the end of a scroll area's contents, brings a control of them into view when the keyboard moves to it.
pub(super) fn scroll_to_focus(ui: &Ui) {
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
    let is_within =
        |control: &Response| control.layer_id == ui.layer_id() && ui.min_rect().contains(control.rect.center());
    if let Some(control) = focused.filter(|control| control.gained_focus() && is_within(control)) {
        // With room for the next row, which a long list lays out only once it is on view.
        ui.scroll_to_rect(control.rect.expand(44.0), None);
    }
}

/// Returns whether it was chosen.
pub(super) fn menu_item_ui(ui: &mut Ui, title: &str, keys: &str, is_enabled: bool) -> bool {
    ui.add_enabled(is_enabled, Button::new(title).shortcut_text(keys)).accessible_name(title).clicked()
}

/// A label in a column of fixed width, and controls beside it.
pub(super) fn field_ui<R>(ui: &mut Ui, name: &str, tip: &str, controls_ui: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        cell_ui(ui, LABEL_WIDTH, |ui| ui.label(name).on_hover_text(tip));
        controls_ui(ui)
    });
    row.inner
}

/// A part of a row that has this width whatever it holds.
pub(super) fn cell_ui<R>(ui: &mut Ui, width: f32, contents_ui: impl FnOnce(&mut Ui) -> R) -> R {
    let size = vec2(width, ui.spacing().interact_size.y);
    let cell = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        contents_ui(ui)
    });
    cell.inner
}

/// A part of a dialog that has this size whatever it holds.
pub(super) fn column_ui(ui: &mut Ui, size: egui::Vec2, contents_ui: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
        ui.set_min_size(size);
        contents_ui(ui);
    });
}

/// A row of joined buttons, of which at most one is on. Returns the one that was clicked.
pub(super) fn segments_ui<T: Copy + PartialEq>(ui: &mut Ui, current: Option<T>, options: &[(T, &str)]) -> Option<T> {
    let mut clicked = None;
    Frame::new().fill(palette(ui).control).corner_radius(RADIUS).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let mut options = options.to_vec();
            if ui.layout().prefer_right_to_left() {
                options.reverse();
            }
            for (value, title) in options {
                if ui.selectable_label(current == Some(value), title).clicked() {
                    clicked = Some(value);
                }
            }
        });
    });
    clicked
}

/// Something that the user must not miss, tinted with `colour`, with any controls that answer it below.
pub(super) fn callout_ui(ui: &mut Ui, colour: Color32, text: &str, controls_ui: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().fill(colour.gamma_multiply(0.12)).corner_radius(RADIUS);
    frame.inner_margin(Margin::symmetric(7, 6)).show(ui, |ui| {
        ui.take_available_width();
        ui.horizontal_top(|ui| {
            Icon::Warning.ui(ui, colour);
            ui.vertical(|ui| {
                ui.add(Label::new(RichText::new(text).size(12.0)).wrap());
                controls_ui(ui);
            });
        });
    });
}

/// A callout in the colour that a warning of this kind deserves, or plain text for mere information.
pub(super) fn warning_ui(ui: &mut Ui, kind: WarningKind, text: &str) {
    match kind {
        WarningKind::Noted => {
            ui.label(small(ui, text));
        }
        WarningKind::PieceLost => callout_ui(ui, palette(ui).bad, text, |_| ()),
        _ => callout_ui(ui, palette(ui).warning, text, |_| ()),
    }
}

/// A central view's row of controls.
pub(super) fn toolbar_ui(ui: &mut Ui, controls_ui: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().inner_margin(Margin::symmetric(10, 0));
    let panel = egui::Panel::top("toolbar").frame(frame).exact_size(38.0).resizable(false).show_separator_line(false);
    panel.show(ui, |ui| ui.horizontal_centered(controls_ui));
}

/// A small caption over a large value.
pub(super) fn figure_ui(ui: &mut Ui, caption: &str, value: &str, width: f32) -> Response {
    let figure = ui.allocate_ui_with_layout(vec2(width, 34.0), Layout::top_down(Align::Min), |ui| {
        ui.set_min_width(width);
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.label(small(ui, caption));
        ui.add(Label::new(RichText::new(value).size(18.0).strong()).extend());
    });
    figure.response
}

/// What a view says in place of what it cannot show yet.
pub(super) fn placeholder_ui(ui: &mut Ui, text: &str, controls_ui: impl FnOnce(&mut Ui)) {
    ui.vertical_centered(|ui| {
        ui.set_max_width(ui.available_width().min(400.0));
        ui.add_space((ui.available_height() / 2.0 - 50.0).max(0.0));
        ui.weak(text);
        ui.add_space(6.0);
        controls_ui(ui);
    });
}

/// A modal dialog. Returns whether the user pressed Escape.
pub(super) fn dialog_ui(context: &Context, title: &str, width: f32, contents_ui: impl FnOnce(&mut Ui)) -> bool {
    let frame = Frame::popup(&context.global_style()).inner_margin(16).corner_radius(2 * RADIUS);
    // Below the lists that it opens. On their level, a quick click raises both at once and can leave the list behind it.
    let area = Modal::default_area(Id::unique(title)).order(egui::Order::Middle);
    let modal = Modal::new(Id::unique(title)).area(area).frame(frame).show(context, |ui| {
        ui.set_width(width);
        ui.label(RichText::new(title).heading().strong());
        ui.add_space(6.0);
        contents_ui(ui);
    });
    // The click that opens one dialog from another raises both at once, so the new one is raised again after it.
    let now = context.cumulative_frame_nr();
    let opened = context.data_mut(|data| {
        let (opened, last_shown) = data.get_temp_mut_or(Id::unique(("opened", title)), (now, now));
        if *last_shown + 1 < now {
            *opened = now;
        }
        *last_shown = now;
        *opened
    });
    if now <= opened + 1 {
        context.move_to_top(modal.response.layer_id);
    }
    // It takes the keyboard only in the frames after that.
    if now <= opened + 3 {
        context.request_repaint();
    }
    // A stray click beside a dialog must not answer it.
    !modal.backdrop_response.clicked() && modal.should_close()
}

/// Whether Enter was pressed for the dialog as a whole, and not for a control in it.
pub(super) fn is_entered(ui: &Ui) -> bool {
    let is_pressed = |event: &egui::Event| {
        matches!(event, egui::Event::Key { key: egui::Key::Enter, pressed: true, repeat: false, .. })
    };
    !ui.is_sizing_pass()
        && ui.memory(|memory| memory.focused().is_none())
        && ui.input(|input| input.events.iter().any(is_pressed))
}

/// A dialog's last row. The first button added lies rightmost.
pub(super) fn buttons_ui(ui: &mut Ui, contents_ui: impl FnOnce(&mut Ui)) {
    ui.add_space(8.0);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 24.0), Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().interact_size.y = 24.0;
        contents_ui(ui);
    });
}

/// Selects a text field's contents, so that typing replaces them.
pub(super) fn select_all(ui: &Ui, field: &Response, text: &str) {
    let mut state = egui::TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
    let [start, end] = [0, text.chars().count()].map(egui::text::CCursor::new);
    state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
    state.store(ui.ctx(), field.id);
}
