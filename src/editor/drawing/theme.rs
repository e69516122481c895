//! Sets the colours, the type, and the style of the few stock widgets.

use std::sync::{Arc, LazyLock};

use egui::epaint::text::VariationCoords;
use egui::style::{ScrollStyle, Spacing, Style, Visuals};
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Stroke, TextStyle,
    Theme, vec2,
};

use crate::LANES;

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub const BACKGROUND: Color32 = rgb(0x0C0E12);
pub const PANEL: Color32 = rgb(0x161920);
pub const RAISED: Color32 = rgb(0x232833);
pub const HOVERED: Color32 = rgb(0x2F3644);
/// This colour is for lines and rests, and never for text.
pub const FAINT: Color32 = rgb(0x444D5F);
pub const TEXT: Color32 = rgb(0xECEFF5);
pub const DIM: Color32 = rgb(0xA4ADBF);
pub const WARNING: Color32 = rgb(0xFFC861);
pub const ERROR: Color32 = rgb(0xFF9A90);
/// This colour marks the scene that is being edited, and what it has of its own.
pub const EDITING: Color32 = rgb(0x7DF2F2);
/// This colour says that Perform is on.
pub const PERFORMING: Color32 = rgb(0xC6F26B);
/// All that Sweep moves is drawn in this colour.
pub const SWEEP: Color32 = rgb(0xF0DCFF);
pub const LANE: [Color32; LANES] = [
    rgb(0xFF7D72),
    rgb(0xFFA64F),
    rgb(0xF2D750),
    rgb(0x93DC6C),
    rgb(0x43D9C1),
    rgb(0x62B8FF),
    rgb(0xB3A2FF),
    rgb(0xFF8CCB),
];

pub const PANEL_RADIUS: f32 = 8.0;
pub const RADIUS: f32 = 5.0;
/// No more than this share of a lane's colour may lie behind text.
pub const STRONGEST_TINT: f32 = 0.2;

pub const SMALL: f32 = 10.5;
pub const BODY: f32 = 12.5;

static STRONG: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name("strong".into()));

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn strong(size: f32) -> FontId {
    FontId::new(size, STRONG.clone())
}

/// Mixes a share of `colour` into the panel's colour.
pub fn tint(colour: Color32, share: f32) -> Color32 {
    PANEL.lerp_to_gamma(colour, share)
}

pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    ctx.set_theme(Theme::Dark);
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    ctx.all_styles_mut(|style| {
        set_text_styles(style);
        style.interaction.selectable_labels = false;
        set_spacing(&mut style.spacing);
        set_visuals(&mut style.visuals);
    });
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts
        .families
        .get(&FontFamily::Proportional)
        .cloned()
        .unwrap_or_default();
    for (family, name, weight) in [
        (FontFamily::Proportional, "Inter", 450.0),
        (STRONG.clone(), "Inter Semibold", 640.0),
    ] {
        let tweak = FontTweak {
            coords: VariationCoords::new([(b"wght", weight)]),
            ..FontTweak::default()
        };
        fonts.font_data.insert(
            name.into(),
            Arc::new(FontData::from_static(damascene_fonts_inter::INTER_VARIABLE).tweak(tweak)),
        );
        fonts
            .families
            .insert(family, [vec![name.into()], fallbacks.clone()].concat());
    }
    fonts
}

fn set_text_styles(style: &mut Style) {
    for (text_style, font) in [
        (TextStyle::Body, regular(BODY)),
        (TextStyle::Button, regular(BODY)),
        (TextStyle::Small, regular(SMALL)),
        (TextStyle::Heading, strong(16.0)),
    ] {
        style.text_styles.insert(text_style, font);
    }
}

fn set_spacing(spacing: &mut Spacing) {
    spacing.item_spacing = vec2(8.0, 6.0);
    spacing.button_padding = vec2(10.0, 4.0);
    spacing.interact_size.y = 24.0;
    spacing.icon_width = 17.0;
    spacing.icon_width_inner = 9.0;
    spacing.icon_spacing = 6.0;
    spacing.tooltip_width = 320.0;
    spacing.scroll = ScrollStyle {
        foreground_color: true,
        ..ScrollStyle::solid()
    };
}

fn set_visuals(visuals: &mut Visuals) {
    visuals.window_fill = PANEL;
    visuals.panel_fill = BACKGROUND;
    visuals.extreme_bg_color = BACKGROUND;
    visuals.window_stroke = Stroke::new(1.0, FAINT);
    visuals.weak_text_color = Some(DIM);
    visuals.selection.bg_fill = FAINT;
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    // A blinking cursor would keep the window repainting.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (state, fill) in [
        (&mut widgets.noninteractive, PANEL),
        (&mut widgets.inactive, RAISED),
        (&mut widgets.hovered, HOVERED),
        (&mut widgets.active, HOVERED),
        (&mut widgets.open, HOVERED),
    ] {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.fg_stroke.color = TEXT;
        state.bg_stroke = Stroke::NONE;
        state.corner_radius = RADIUS.into();
        state.expansion = 0.0;
    }
    // Check boxes are drawn in this fill. In a button's fill they would be lost on the panel.
    widgets.inactive.bg_fill = FAINT;
    widgets.hovered.bg_fill = FAINT;
    widgets.active.bg_fill = FAINT;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, HOVERED);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] = [a, b]
            .map(egui::Rgba::from)
            .map(|colour| 0.2126 * colour.r() + 0.7152 * colour.g() + 0.0722 * colour.b() + 0.05);
        a.max(b) / a.min(b)
    }

    #[test]
    fn all_text_has_a_contrast_of_at_least_4_5() {
        let inks = || [TEXT, DIM, WARNING, ERROR].into_iter().chain(LANE);
        let on_surfaces = inks()
            .flat_map(|ink| [BACKGROUND, PANEL, RAISED, HOVERED].map(|surface| (ink, surface)));
        let on_tints = LANE.into_iter().flat_map(|lane| {
            [TEXT, DIM, WARNING, lane].map(|ink| (ink, tint(lane, STRONGEST_TINT)))
        });
        for (ink, surface) in on_surfaces.chain(on_tints).chain([(TEXT, FAINT)]) {
            assert!(
                contrast(ink, surface) >= 4.5,
                "{ink:?} on {surface:?}: {}",
                contrast(ink, surface)
            );
        }
    }
}
