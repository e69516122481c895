//! Draws the lane's sound or, in its place, the reason why a file would not load.

use std::sync::{Arc, Weak};

use egui::{
    Align2, Color32, CursorIcon, Id, Mesh, Painter, Rect, Response, Role, Sense, Stroke, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};

use super::cuts::Cuts;
use crate::editor::actions::sounds;
use crate::editor::control::Control;
use crate::editor::document::timing;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::LaneParam;
use crate::sampler::{LaneSettings, Sound};
use crate::sequencer::Playback;

const PARTS: usize = 400;
const MARGIN: Vec2 = vec2(8.0, 5.0);

#[derive(Default)]
pub struct Waveform {
    /// The reference is weak, so that the picture does not keep an old sound alive.
    drawn: Weak<Sound>,
    outline: Vec<(f32, f32)>,
}

impl Waveform {
    /// A click plays the sound, and a drag sets its Start.
    pub fn show(&mut self, ui: &Ui, rect: Rect, session: &mut Session) {
        let lane = session.view.lane;
        let response = interact(ui, rect);
        let cuts = self.paint(ui, rect, session);
        let dragged_to = response
            .interact_pointer_pos()
            .filter(|_| response.dragged());
        if let Some((pointer, cuts)) = dragged_to.zip(cuts) {
            let start = share_at(pointer.x, rect) / cuts.first_width();
            session.drag_to(LaneParam::Start.of(lane), 100.0 * start as f32);
        }
        let help = "Click to hear it. Drag to set where it starts.";
        if response.on_hover_text(help).clicked() {
            session.messages.clear_error();
            session.shared().telemetry.audition(lane);
        }
    }

    /// Marks the slice that a step plays, and lets a click choose another. `slice` is that step's.
    pub fn choose_slice(&mut self, ui: &Ui, rect: Rect, slice: Control, session: &mut Session) {
        let response = interact(ui, rect);
        let Some(cuts) = self.paint(ui, rect, session) else {
            return;
        };
        let pointer = response.interact_pointer_pos().or(response.hover_pos());
        let pointed = pointer.map(|pointer| cuts.slice_at(share_at(pointer.x, rect)));
        let chosen = session.value(slice) as usize % cuts.slices().len();
        let inner = rect.shrink2(vec2(MARGIN.x, 1.0));
        for (number, strength) in [(pointed, 0.1), (Some(chosen), 0.25)] {
            if let Some(shares) = number.map(|number| &cuts.slices()[number]) {
                let across = x_of(shares.start, inner)..=x_of(shares.end, inner);
                let place = Rect::from_x_y_ranges(across, inner.y_range());
                let veil = theme::TEXT.gamma_multiply(strength);
                ui.painter().rect_filled(place, 0.0, veil);
            }
        }
        let Some(pointed) = pointed else {
            return;
        };
        session.messages.hint = Some(format!("Slice {pointed}. Click to have this step play it."));
        if response.dragged() {
            session.drag_to(slice, pointed as f32);
        } else if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
            session.set(slice, pointed as f32);
        }
    }

    /// Returns where the slices are, if there is a sound to draw.
    fn paint(&mut self, ui: &Ui, rect: Rect, session: &Session) -> Option<Cuts> {
        let lane = session.view.lane;
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, theme::RADIUS, theme::BACKGROUND);
        let inner = rect.shrink2(MARGIN);
        if let Some(error) = sounds::error(&session.document, &session.messages, lane) {
            let outcome = match session.messages.refusal(lane) {
                Some(_) => "The lane keeps its sound.",
                None => "The lane is silent; the file stays in the project.",
            };
            let text = format!("{error}. {outcome}");
            warning(&painter, inner, &text);
            paint::describe(ui, rect, &text, &text);
            return None;
        }
        let Some(sound) = session.shared().song.bank.lane(lane).playable().cloned() else {
            if !session.loader.is_busy() {
                let text = "The sound appears when the host starts its audio.";
                paint::caption(&painter, inner, Align2::CENTER_CENTER, text);
            }
            return None;
        };
        if !self.drawn.ptr_eq(&Arc::downgrade(&sound)) {
            self.drawn = Arc::downgrade(&sound);
            self.outline = sound.outline(PARTS);
        }
        let settings = session.document.shown().settings();
        let rhythm = &settings.rhythm.scenes[session.document.scene()].lanes[lane];
        let own = settings.sound.scenes[session.document.scene()][lane];
        let slices = if rhythm.is_sliced() { rhythm.slices } else { 1 };
        let cuts = Cuts::of(&sound, slices, &own);
        painter.add(self.mesh(inner, theme::LANE[lane], &own, &cuts));
        cut_lines(&painter, inner, &cuts);
        shaping(
            &painter,
            inner,
            &own,
            &cuts,
            timing::bar_beats(&session.document),
        );
        status(&painter, inner, &sound, session.loader.is_busy());
        Some(cuts)
    }

    /// The outline is scaled to fill the height, so that a quiet sample can be read.
    fn mesh(&self, rect: Rect, colour: Color32, own: &LaneSettings, cuts: &Cuts) -> Mesh {
        let peak = self
            .outline
            .iter()
            .fold(1e-3_f32, |peak, &(low, high)| peak.max(high).max(-low));
        let y = |sample: f32| rect.center().y - sample / peak * rect.height() / 2.0;
        let x = |part: usize| rect.left() + rect.width() * part as f32 / PARTS as f32;
        let mut mesh = Mesh::default();
        for (part, &(low, high)) in self.outline.iter().enumerate() {
            let part = if own.reverse { PARTS - 1 - part } else { part };
            let into_slice = cuts.depth_at(part as f64 / PARTS as f64);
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

fn interact(ui: &Ui, rect: Rect) -> Response {
    let response = ui.interact(rect, Id::unique("waveform"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Waveform"));
    response
}

/// `rect` is the whole picture, with its margins.
fn share_at(x: f32, rect: Rect) -> f64 {
    let inner = rect.shrink2(MARGIN);
    ((x - inner.left()) / inner.width()).into()
}

fn x_of(share: f64, inner: Rect) -> f32 {
    inner.left() + inner.width() * share as f32
}

fn status(painter: &Painter, mut rect: Rect, sound: &Sound, is_loading: bool) {
    let channels = if sound.is_cut_short {
        "cut short"
    } else if sound.is_mono() {
        "mono"
    } else {
        "stereo"
    };
    let text = if is_loading {
        "Loading…".into()
    } else {
        format!("{:.2} s, {channels}", sound.seconds())
    };
    let label = rect.cut_top(14.0).cut_right(92.0);
    painter.rect_filled(label, 3.0, theme::BACKGROUND);
    paint::caption(painter, label, Align2::RIGHT_CENTER, &text);
}

fn warning(painter: &Painter, mut rect: Rect, text: &str) {
    let icon_centre = rect.cut_left(24.0).center() - vec2(3.0, 0.0);
    Icon::Warning.paint(painter, icon_centre, theme::ERROR);
    let font = theme::regular(12.0);
    let galley = painter.layout(text.into(), font, theme::ERROR, rect.width());
    let place = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), rect);
    painter.galley(place.min.max(rect.min), galley, theme::ERROR);
}

fn cut_lines(painter: &Painter, rect: Rect, cuts: &Cuts) {
    for (slice, pair) in (1..).zip(cuts.slices().windows(2)) {
        // In reverse the later slice is the one on the left.
        let x = x_of(pair[0].start.max(pair[1].start), rect);
        let colour = if slice % 4 == 0 {
            theme::TEXT
        } else {
            theme::FAINT
        };
        painter.vline(x, rect.y_range(), Stroke::new(1.0, colour));
    }
}

/// Draws the beats of a loop that has a length, the filter's curve from 20 Hz to 20 kHz, and Start.
fn shaping(painter: &Painter, rect: Rect, own: &LaneSettings, cuts: &Cuts, bar_beats: f64) {
    let x = |share: f64| x_of(share, rect);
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
    let start = own.start * cuts.first_width();
    painter.vline(x(start), rect.y_range(), Stroke::new(1.5, theme::TEXT));
    painter.rect_filled(
        Rect::from_min_size(pos2(x(start), rect.top()), vec2(6.0, 7.0)),
        1.5,
        theme::TEXT,
    );
}
