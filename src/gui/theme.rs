//! Colours, type and spacing, in light and dark.

use egui::{Color32, Context, CornerRadius, FontId, Frame, Margin, Stroke, TextStyle, Theme, Ui, Visuals, vec2};

pub(super) const BODY: FontId = FontId::proportional(13.0);
pub(super) const SMALL: FontId = FontId::proportional(11.5);
pub(super) const RADIUS: u8 = 4;

/// Lines and text on a piece. Fills are light in both themes, so it is always dark.
pub(super) const INK: Color32 = rgb(0x14181f);
pub(super) const NOTCH: Color32 = rgb(0xb0001e);
pub(super) const COLLIDING: Color32 = rgb(0xff5a5a);
/// For a piece that belongs to no group.
pub(super) const NEUTRAL: Color32 = rgb(0xcdd1d6);

/// Paul Tol's "light" scheme, whose colours stay apart under the common kinds of colour blindness.
const FILLS: [u32; 8] = [0x77aadd, 0xee8866, 0xeedd88, 0x44bb99, 0xffaabb, 0x99ddff, 0xbbcc33, 0xaaaa00];
/// From dark to light with a steady rise in brightness, so that it reads in grey too.
const HEAT: [u32; 5] = [0x3b0f64, 0x39568c, 0x21918c, 0x5ec962, 0xfde725];

pub(super) struct Palette {
    pub panel: Color32,
    pub canvas: Color32,
    pub fabric: Color32,
    pub card: Color32,
    pub control: Color32,
    pub control_hovered: Color32,
    pub line: Color32,
    pub text: Color32,
    pub strong: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub selected: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub bad: Color32,
}

const DARK: Palette = Palette {
    panel: rgb(0x181a1e),
    canvas: rgb(0x0f1013),
    fabric: rgb(0x2a2e35),
    card: rgb(0x202328),
    control: rgb(0x2b2f36),
    control_hovered: rgb(0x3a3f48),
    line: rgb(0x30343b),
    text: rgb(0xdde0e5),
    strong: rgb(0xffffff),
    weak: rgb(0x9ba2ad),
    accent: rgb(0x5c9bff),
    selected: rgb(0x21406f),
    good: rgb(0x55c896),
    warning: rgb(0xf2b64a),
    bad: rgb(0xff7b72),
};

const LIGHT: Palette = Palette {
    panel: rgb(0xf7f8f9),
    canvas: rgb(0xeceef1),
    fabric: rgb(0xffffff),
    card: rgb(0xffffff),
    control: rgb(0xdde1e6),
    control_hovered: rgb(0xcbd1d9),
    line: rgb(0xd2d6dc),
    text: rgb(0x14181d),
    strong: rgb(0x000000),
    weak: rgb(0x505864),
    accent: rgb(0x1a5fd6),
    selected: rgb(0xbfd6fb),
    good: rgb(0x0a7549),
    warning: rgb(0x955800),
    bad: rgb(0xc0261c),
};

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub(super) fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

/// The fill of the group with this number. Past the scheme's end it repeats, paler and then darker.
pub(super) fn fill(group: usize) -> Color32 {
    let colour = rgb(FILLS[group % FILLS.len()]);
    match group / FILLS.len() % 3 {
        0 => colour,
        1 => colour.lerp_to_gamma(Color32::WHITE, 0.5),
        _ => colour.lerp_to_gamma(Color32::BLACK, 0.2),
    }
}

/// `share` runs from 0 to 1.
pub(super) fn heat(share: f64) -> Color32 {
    let position = share.clamp(0.0, 1.0) as f32 * (HEAT.len() - 1) as f32;
    let low = (position as usize).min(HEAT.len() - 2);
    rgb(HEAT[low]).lerp_to_gamma(rgb(HEAT[low + 1]), position - low as f32)
}

pub(super) fn panel_frame(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(10, 8))
}

pub(super) fn card_frame(ui: &Ui) -> Frame {
    let palette = palette(ui);
    Frame::new().fill(palette.card).stroke(Stroke::new(1.0, palette.line)).corner_radius(RADIUS).inner_margin(8)
}

pub(super) fn install(context: &Context) {
    for (theme, palette) in [(Theme::Dark, &DARK), (Theme::Light, &LIGHT)] {
        context.style_mut_of(theme, |style| {
            style.text_styles.extend([
                (TextStyle::Body, BODY),
                (TextStyle::Button, BODY),
                (TextStyle::Small, SMALL),
                (TextStyle::Heading, FontId::proportional(17.0)),
                (TextStyle::Monospace, FontId::monospace(11.5)),
            ]);
            let spacing = &mut style.spacing;
            (spacing.item_spacing, spacing.button_padding) = (vec2(6.0, 5.0), vec2(8.0, 3.0));
            (spacing.interact_size, spacing.tooltip_width) = (vec2(36.0, 22.0), 320.0);
            spacing.slider_rail_height = 4.0;
            spacing.scroll.dormant_handle_opacity = 0.35;
            style.interaction.selectable_labels = false;
            colour(&mut style.visuals, palette);
        });
    }
}

fn colour(visuals: &mut Visuals, palette: &Palette) {
    (visuals.panel_fill, visuals.window_fill) = (palette.panel, palette.panel);
    (visuals.extreme_bg_color, visuals.faint_bg_color) = (palette.canvas, palette.card);
    (visuals.warn_fg_color, visuals.error_fg_color) = (palette.warning, palette.bad);
    visuals.text_edit_bg_color = Some(palette.control);
    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.accent;
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.selection.bg_fill = palette.selected;
    visuals.selection.stroke = Stroke::new(1.0, palette.strong);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.45 };
    let widgets = &mut visuals.widgets;
    for (widget, fill, text) in [
        (&mut widgets.noninteractive, palette.panel, palette.text),
        (&mut widgets.inactive, palette.control, palette.text),
        (&mut widgets.hovered, palette.control_hovered, palette.strong),
        (&mut widgets.active, palette.control_hovered, palette.strong),
        (&mut widgets.open, palette.control_hovered, palette.strong),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke) = (fill, fill, Stroke::new(1.0, text));
        (widget.bg_stroke, widget.corner_radius, widget.expansion) = (Stroke::NONE, CornerRadius::same(RADIUS), 0.0);
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, palette.line);
    widgets.active.bg_stroke = Stroke::new(1.0, palette.accent);
}
