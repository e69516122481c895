//! Draws the lane's sound or, in its place, the reason why a file would not load.

use std::sync::{Arc, Weak};

use egui::{
    Align2, Color32, Id, Mesh, Painter, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2,
};

use crate::editor::actions::sounds;
use crate::editor::document::timing;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::LaneParam;
use crate::sampler::{LaneSettings, Sound};
use crate::sequencer::Playback;

const PARTS: usize = 400;

#[derive(Default)]
pub struct Waveform {
    /// The reference is weak, so that the picture does not keep an old sound alive.
    drawn: Weak<Sound>,
    outline: Vec<(f32, f32)>,
}

impl Waveform {
    pub fn show(&mut self, ui: &Ui, rect: Rect, session: &mut Session) {
        let lane = session.view.lane;
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, theme::RADIUS, theme::BACKGROUND);
        let response = ui.interact(rect, Id::unique("waveform"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Waveform"));
        let mut inner = rect.shrink2(vec2(8.0, 5.0));
        let settings = session.document.shown().settings();
        let rhythm = &settings.rhythm.scenes[session.document.scene()].lanes[lane];
        let slices = if rhythm.is_sliced() { rhythm.slices } else { 1 };

        if let Some(error) = sounds::error(&session.document, &session.messages, lane) {
            let is_kept = session.messages.refusal(lane).is_some();
            let outcome = if is_kept {
                "The lane keeps its sound."
            } else {
                "The lane is silent; the file stays in the project."
            };
            let text = format!("{error}. {outcome}");
            warning(&painter, inner, &text);
            paint::describe(ui, rect, &text, &text);
        } else if let Some(sound) = session.shared().song.bank.lane(lane).playable() {
            if !self.drawn.ptr_eq(&Arc::downgrade(sound)) {
                self.drawn = Arc::downgrade(sound);
                self.outline = sound.outline(PARTS);
            }
            let own = settings.sound.scenes[session.document.scene()][lane];
            painter.add(self.mesh(inner, theme::LANE[lane], &own, slices));
            cuts(&painter, inner, slices);
            shaping(
                &painter,
                inner,
                &own,
                slices,
                timing::bar_beats(&session.document),
            );
            let channels = if sound.is_cut_short {
                "cut short"
            } else if sound.is_mono() {
                "mono"
            } else {
                "stereo"
            };
            let status = if session.loader.is_busy() {
                "Loading…".into()
            } else {
                format!("{:.2} s, {channels}", sound.seconds())
            };
            let label = inner.cut_top(14.0).cut_right(92.0);
            painter.rect_filled(label, 3.0, theme::BACKGROUND);
            paint::caption(&painter, label, Align2::RIGHT_CENTER, &status);
        } else if !session.loader.is_busy() {
            paint::caption(
                &painter,
                inner,
                Align2::CENTER_CENTER,
                "The sound appears when the host starts its audio.",
            );
        }
        if let Some(pointer) = response
            .interact_pointer_pos()
            .filter(|_| response.dragged())
        {
            session.drag_to(
                LaneParam::Start.of(lane),
                100.0 * slices as f32 * (pointer.x - rect.left() - 8.0) / (rect.width() - 16.0),
            );
        }
        if response
            .on_hover_text("Click to hear it. Drag to set where it starts.")
            .clicked()
        {
            session.messages.clear_error();
            session.shared().telemetry.audition(lane);
        }
    }

    /// The outline is scaled to fill the height, so that a quiet sample can be read.
    fn mesh(&self, rect: Rect, colour: Color32, own: &LaneSettings, slices: u32) -> Mesh {
        let peak = self
            .outline
            .iter()
            .fold(1e-3_f32, |peak, &(low, high)| peak.max(high).max(-low));
        let y = |sample: f32| rect.center().y - sample / peak * rect.height() / 2.0;
        let x = |part: usize| rect.left() + rect.width() * part as f32 / PARTS as f32;
        let mut mesh = Mesh::default();
        for (part, &(low, high)) in self.outline.iter().enumerate() {
            let part = if own.reverse { PARTS - 1 - part } else { part };
            let into_slice = (part as f64 * f64::from(slices) / PARTS as f64).fract();
            let colour = if into_slice < own.start {
                theme::tint(colour, 0.3)
            } else {
                colour
            };
            mesh.add_colored_rect(
                Rect::from_min_max(
                    pos2(x(part), y(high) - 0.5),
                    pos2(x(part + 1), y(low) + 0.5),
                ),
                colour,
            );
        }
        mesh
    }
}

fn warning(painter: &Painter, mut rect: Rect, text: &str) {
    let icon_centre = rect.cut_left(24.0).center() - vec2(3.0, 0.0);
    Icon::Warning.paint(painter, icon_centre, theme::ERROR);
    let font = theme::regular(12.0);
    let galley = painter.layout(text.into(), font, theme::ERROR, rect.width());
    let place = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), rect);
    painter.galley(place.min.max(rect.min), galley, theme::ERROR);
}

fn cuts(painter: &Painter, rect: Rect, slices: u32) {
    for slice in 1..slices {
        let x = rect.left() + rect.width() * slice as f32 / slices as f32;
        let colour = if slice % 4 == 0 {
            theme::TEXT
        } else {
            theme::FAINT
        };
        painter.vline(x, rect.y_range(), Stroke::new(1.0, colour));
    }
}

/// Draws the beats of a loop that has a length, the filter's curve from 20 Hz to 20 kHz, and Start.
fn shaping(painter: &Painter, rect: Rect, own: &LaneSettings, slices: u32, bar_beats: f64) {
    let x = |share: f64| rect.left() + rect.width() * share as f32;
    if let Some(beats) = own
        .loop_length
        .beats(bar_beats)
        .filter(|_| own.playback == Playback::Loop)
    {
        for beat in 1..beats.ceil().min(64.0) as u32 {
            let colour = if f64::from(beat) % bar_beats == 0.0 {
                theme::DIM
            } else {
                theme::FAINT
            };
            painter.vline(
                x(f64::from(beat) / beats),
                rect.y_range(),
                Stroke::new(1.0, colour),
            );
        }
    }
    if own.tone.filter != 0.0 {
        let point = |part: u32| {
            let share = f64::from(part) / 120.0;
            let decibels = 20.0 * own.tone.gain_at(20.0 * 1000_f64.powf(share)).log10() as f32;
            pos2(x(share), rect.center().y - decibels / 40.0 * rect.height())
        };
        painter.line(
            (0..=120).map(point).collect(),
            Stroke::new(1.3, theme::TEXT),
        );
    }
    let start = own.start / f64::from(slices);
    painter.vline(x(start), rect.y_range(), Stroke::new(1.5, theme::TEXT));
    painter.rect_filled(
        Rect::from_min_size(pos2(x(start), rect.top()), vec2(6.0, 7.0)),
        1.5,
        theme::TEXT,
    );
}
