//! Moves the focus in reading order, shows where it is, and lets the keyboard work menus and lists.

use egui::{
    Context, Event, FocusDirection, Id, Key, LayerId, Modifiers, Order, Popup, StrokeKind, Ui, WidgetRect, WidgetRects,
};

use super::theme::{RADIUS, palette};

/// Anything thinner, in points, is a scroll bar or a panel's edge, which the keyboard cannot work.
const THINNEST_CONTROL: f32 = 12.5;

#[derive(Default)]
pub(super) struct Keyboard {
    /// The window's panels as last drawn, in the order in which Tab visits them.
    pub panels: Vec<Id>,
    /// Whether a key has been pressed since the pointer was.
    is_in_use: bool,
    /// Tab goes on from here if nothing has the focus, as after Enter in a field.
    last_focused: Option<Id>,
    /// What had the focus before a menu took it.
    opener: Option<Id>,
    /// Whether the last frame ended with a control in focus or a menu open, so that Escape was meant for that.
    was_engaged: bool,
}

impl Keyboard {
    /// Whether Escape was pressed for the view: with nothing else to act on, or while it `is_urgent`.
    pub fn is_escaping(&self, context: &Context, is_urgent: bool) -> bool {
        (is_urgent || !self.was_engaged) && context.input(|input| input.key_pressed(Key::Escape))
    }

    /// Before any control is drawn. egui's own order is that of drawing, which runs backward in rows that are laid out
    /// from the right.
    pub fn begin_frame(&mut self, context: &Context) {
        self.is_in_use =
            context.input(|input| input.events.iter().rev().find_map(is_by_keyboard)).unwrap_or(self.is_in_use);
        let (focused, menu) = (context.memory(|memory| memory.focused()), open_menu(context));
        let pressed = |modifiers, key| context.input_mut(|input| input.consume_key(modifiers, key));
        let in_menu = |key| menu.is_some() && pressed(Modifiers::NONE, key);
        let goes_back = pressed(Modifiers::SHIFT, Key::Tab) || in_menu(Key::ArrowUp);
        let is_moving = goes_back || pressed(Modifiers::NONE, Key::Tab) || in_menu(Key::ArrowDown);
        let is_outside_menu =
            menu.is_some_and(|_| layer_of(context, focused).is_none_or(|it| it.order != Order::Foreground));
        if is_outside_menu && self.is_in_use {
            self.opener = self.opener.or(focused);
        } else if !is_moving {
            return;
        }
        let within_menu = menu.map(|menu| layer_of(context, focused).filter(|_| !is_outside_menu).unwrap_or(menu));
        let mut controls =
            self.controls_in(context, within_menu.or(modal_layer(context)).unwrap_or(LayerId::background()));
        if goes_back {
            controls.reverse();
        }
        let next = controls
            .iter()
            .position(|&id| Some(id) == focused.or(self.last_focused))
            .map_or(0, |place| (place + 1) % controls.len());
        context.memory_mut(|memory| {
            memory.move_focus(FocusDirection::None);
            if let Some(&id) = controls.get(next) {
                memory.request_focus(id);
            }
        });
        context.request_repaint();
    }

    /// After all controls are drawn.
    pub fn end_frame(&mut self, ui: &Ui) {
        let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.ctx().read_response(id));
        if let Some(control) = focused.as_ref().filter(|_| self.is_in_use) {
            let ring = control.interact_rect.expand(2.5).intersect(ui.content_rect().shrink(2.0));
            let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("focus")));
            painter.rect_stroke(ring, RADIUS, (1.5, palette(ui).strong), StrokeKind::Middle);

            // egui closes a menu or a list only for a click of the pointer.
            let submenu =
                LayerId::new(Order::Foreground, egui::containers::menu::SubMenu::id_from_widget_id(control.id));
            let is_item = control.layer_id.order == Order::Foreground;
            if is_item && control.clicked() && !ui.memory(|memory| memory.areas().is_visible(&submenu)) {
                Popup::close_all(ui.ctx());
            }
        }
        if let Some(opener) = self.opener.take_if(|_| !Popup::is_any_open(ui.ctx())) {
            ui.memory_mut(|memory| memory.request_focus(opener));
        }
        self.last_focused = focused.as_ref().map(|control| control.id).or(self.last_focused);
        self.was_engaged = focused.is_some() || Popup::is_any_open(ui.ctx());
    }

    /// Panel by panel, as they were drawn, and within a row from left to right.
    fn controls_in(&self, context: &Context, layer: LayerId) -> Vec<Id> {
        context.viewport(|viewport| {
            let widgets = &viewport.prev_pass.widgets;
            let mut controls: Vec<&WidgetRect> = widgets.get_layer(layer).filter(|widget| is_control(widget)).collect();
            controls.sort_by_cached_key(|control| self.panel_of(control, widgets));
            let is_same_row = |a: &&WidgetRect, b: &&WidgetRect| {
                (a.rect.center().y - b.rect.center().y).abs() < 4.0
                    && self.panel_of(a, widgets) == self.panel_of(b, widgets)
            };
            for row in controls.chunk_by_mut(is_same_row) {
                row.sort_by(|a, b| a.rect.left().total_cmp(&b.rect.left()));
            }
            controls.into_iter().map(|control| control.id).collect()
        })
    }

    fn panel_of(&self, control: &WidgetRect, widgets: &WidgetRects) -> Option<usize> {
        let parent = |id: &Id| widgets.get(*id).map(|widget| widget.parent_id).filter(|parent| parent != id);
        std::iter::successors(Some(control.id), parent)
            .take(100)
            .find_map(|id| self.panels.iter().position(|panel| *panel == id))
    }
}

/// `None` for an event that tells nothing of how the user gets about.
fn is_by_keyboard(event: &Event) -> Option<bool> {
    match event {
        Event::Key { key: Key::Tab | Key::Enter | Key::ArrowUp | Key::ArrowDown, pressed: true, .. } => Some(true),
        Event::Key { pressed: true, modifiers, .. } if modifiers.alt => Some(true),
        Event::PointerButton { .. } => Some(false),
        _ => None,
    }
}

fn is_control(widget: &WidgetRect) -> bool {
    widget.enabled && widget.visible && widget.sense.is_focusable() && widget.rect.size().min_elem() >= THINNEST_CONTROL
}

fn modal_layer(context: &Context) -> Option<LayerId> {
    context.memory(|memory| memory.top_modal_layer())
}

fn layer_of(context: &Context, widget: Option<Id>) -> Option<LayerId> {
    context.viewport(|viewport| viewport.prev_pass.widgets.get(widget?).map(|widget| widget.layer_id))
}

/// The layer of the menu or the list that is open, once it has been drawn.
fn open_menu(context: &Context) -> Option<LayerId> {
    let layers: Vec<LayerId> = context.viewport(|viewport| viewport.prev_pass.widgets.layer_ids().collect());
    layers.into_iter().find(|layer| Popup::is_id_open(context, layer.id))
}
