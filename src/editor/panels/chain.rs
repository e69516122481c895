//! Draws the chain in the scene bar: as a row of blocks while they fit, and else in outline.

use std::ops::Range;

use egui::{
    Align2, Color32, CursorIcon, Id, Popup, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2,
};

use crate::editor::actions::{chain, scenes};
use crate::editor::control::Control;
use crate::editor::controls::{Button, Field, menu_item};
use crate::editor::document::{Document, timing};
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::sequencer::{Chain, Link, Position, SCENES, Selection};
use crate::state::Panel;

const LETTER_WIDTH: f32 = 22.0;
const TRANSPOSE_WIDTH: f32 = 14.0;
const BARS_WIDTH: f32 = 28.0;
const GAP: f32 = 3.0;

#[derive(Default)]
pub struct ChainRow {
    /// The block at this place is being dragged.
    held: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Playhead {
    pub place: usize,
    /// This much of the link has passed, from 0 to 1.
    pub share: f32,
}

impl Playhead {
    /// Returns `None` unless the chain is playing.
    pub fn of(document: &Document, position: Option<Position>) -> Option<Self> {
        let position = position.filter(|position| is_on(document) && position.beats >= 0.0)?;
        let chain = document.arrangement().chain();
        let (place, start) = chain.link_at(position.bars.bar_at(position.beats))?;
        let bars = (position.beats - position.bars.line(start)) / position.bars.length;
        let share = (bars as f32 / chain.0[place].bars as f32).clamp(0.0, 1.0);
        Some(Self { place, share })
    }
}

impl ChainRow {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut row: Rect,
        session: &mut Session,
        position: Option<Position>,
    ) {
        switch(ui, row.cut_left(68.0), session);
        row.cut_left(GAP);
        let add_place = row.cut_left(24.0);
        row.cut_left(2.0 * GAP);
        let is_added = add_button(ui, add_place, session);

        let chain = session.document.arrangement().chain().clone();
        let playhead = Playhead::of(&session.document, position);
        let places = if let Some(places) = block_places(&chain, row) {
            for (place, &rect) in places.iter().enumerate() {
                self.block(ui, rect, place, &chain.0[place], session);
            }
            self.reorder(ui, &places, session);
            places
        } else {
            if is_added {
                open_song_view(session);
            }
            outline(ui, row, &chain, session)
        };
        if let Some(playhead) = playhead {
            let rect = places[playhead.place];
            let played = rect.left()..=rect.left() + (rect.width() * playhead.share).max(2.0);
            let stroke = Stroke::new(2.0, theme::TEXT);
            ui.painter().hline(played, rect.bottom() + 2.5, stroke);
        }
        let help = "Sets up a four-bar phrase: three bars of scene A, then a fill. For a different \
            fill, use Vary.";
        let fill = Button::text("Fill every 4th bar", help);
        if chain.0.is_empty() && fill.show(ui, row.cut_left(124.0)).clicked() {
            scenes::fill_every_fourth_bar(&mut session.document, &mut session.messages);
        }
    }

    fn block(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        place: usize,
        link: &Link,
        session: &mut Session,
    ) {
        let is_on = is_on(&session.document);
        let (colour, ink) = colour_of(link.scene, is_on);
        let grip = rect.cut_left(rect.width() - BARS_WIDTH);
        let grip = ui.interact(grip, Id::unique(("link", place)), Sense::click_and_drag());
        grip.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Link {}", place + 1)));
        let is_lit = self
            .held
            .map_or(grip.hovered() || grip.has_focus(), |held| held == place);
        ui.painter().rect_filled(
            grip.rect.expand2(vec2(3.0, 0.0)).translate(vec2(3.0, 0.0)),
            theme::RADIUS,
            colour.lerp_to_gamma(Color32::WHITE, if is_lit { 0.2 } else { 0.0 }),
        );
        let mut text = Selection::NAMES[link.scene].to_owned();
        if link.transpose != 0 {
            text += &signed(link.transpose);
        }
        let font = theme::strong(12.5);
        paint::text(
            ui.painter(),
            grip.rect,
            Align2::CENTER_CENTER,
            text,
            font,
            ink,
        );
        let idle = (!is_on).then_some("The chain is off.");
        Field::new(Control::Bars(place))
            .idle_because(idle)
            .show(ui, rect, session);
        if grip.drag_started() {
            self.held = Some(place);
        }
        let menu = if grip.secondary_clicked() {
            Popup::menu(&grip).open_memory(egui::SetOpenCommand::Bool(true))
        } else {
            Popup::menu(&grip)
        };
        menu.show(|ui| link_menu(ui, place..place + 1, session));
        grip.on_hover_cursor(CursorIcon::Grab)
            .on_hover_text("Drag to move it. Click to change its scene or remove it.");
    }

    fn reorder(&mut self, ui: &Ui, places: &[Rect], session: &mut Session) {
        let links = session.document.arrangement().chain().0.len();
        self.held
            .take_if(|&mut held| held >= links || !ui.input(|input| input.pointer.primary_down()));
        if let Some(held) = self.held
            && let Some(pointer) = ui.ctx().pointer_interact_pos()
        {
            let passed = places.partition_point(|place| place.right() + GAP < pointer.x);
            let wanted = passed.min(links - 1);
            session.document.drag("a link", |patch| {
                let links = &mut patch.arrangement.chain_mut().0;
                let link = links.remove(held);
                links.insert(wanted, link);
            });
            self.held = Some(wanted);
        }
    }
}

/// Returns the fill and the ink of a scene's block.
pub fn colour_of(scene: usize, is_chain_on: bool) -> (Color32, Color32) {
    if is_chain_on {
        let colour = theme::LANE[(scene + 4) % SCENES];
        (theme::tint(colour, 0.8), theme::BACKGROUND)
    } else {
        (theme::HOVERED, theme::DIM)
    }
}

pub fn signed(degrees: i32) -> String {
    match degrees {
        0 => "0".into(),
        _ => format!("{degrees:+}").replace('-', "−"),
    }
}

/// Lists the scenes that these entries could play.
pub fn scene_items(ui: &mut Ui, entries: Range<usize>, session: &mut Session) {
    ui.spacing_mut().item_spacing.y = 0.0;
    for scene in 0..SCENES {
        let links = &session.document.arrangement().chain().0[entries.clone()];
        let is_chosen = links.iter().all(|link| link.scene == scene);
        if menu_item(ui, &format!("Play {}", Selection::NAMES[scene]), is_chosen).clicked() {
            chain::set_scene(&mut session.document, entries.clone(), scene);
        }
    }
}

fn is_on(document: &Document) -> bool {
    timing::selection(document) == Selection::Chain
}

fn switch(ui: &Ui, rect: Rect, session: &mut Session) {
    let is_on = is_on(&session.document);
    let is_empty = session.document.arrangement().chain().0.is_empty();
    let help = "Switch this on to play your scenes in this order, like a song. The chain starts at \
        bar 1 and repeats.";
    let switch = Button::text("Chain", help)
        .showing(if is_on || is_empty {
            "Chain"
        } else {
            "Chain off"
        })
        .lit(is_on.then_some(theme::TEXT));
    if switch.show(ui, rect).clicked() {
        let selection = if is_on {
            Selection::from_index(session.document.scene())
        } else {
            Selection::Chain
        };
        scenes::play(&mut session.document, selection);
    }
}

/// The button stands before the blocks, so that it stays under the pointer as they grow.
fn add_button(ui: &Ui, rect: Rect, session: &mut Session) -> bool {
    let help = "Adds the scene that you are editing to the end of the chain.";
    let add = Button::icon(Icon::Plus, "Add to the chain", help)
        .enabled(chain::has_room_for(&session.document, 1));
    let is_clicked = add.show(ui, rect).clicked();
    if is_clicked {
        session.focus.entries = chain::add(&mut session.document);
    }
    is_clicked
}

/// Returns `None` if the row has no room for all the blocks.
fn block_places(chain: &Chain, mut row: Rect) -> Option<Vec<Rect>> {
    let transposes = chain.0.iter().any(|link| link.transpose != 0);
    let width = LETTER_WIDTH + BARS_WIDTH + if transposes { TRANSPOSE_WIDTH } else { 0.0 };
    let fits = chain.0.len() as f32 * (width + GAP) <= row.width();
    let place = |_| row.cut_left(width + GAP).cut_left(width);
    fits.then(|| chain.0.iter().map(place).collect())
}

/// Draws the whole chain to scale as one button, and returns the place of each link.
fn outline(ui: &Ui, mut row: Rect, chain: &Chain, session: &mut Session) -> Vec<Rect> {
    let response = ui.interact(row, Id::unique("chain outline"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Outline of the chain"));
    let bar_width = row.width() / chain.bars() as f32;
    let mut places = Vec::new();
    for link in &chain.0 {
        let mut place = row.cut_left(link.bars as f32 * bar_width);
        place.cut_right(1.0_f32.min(place.width() / 2.0));
        let (fill, ink) = colour_of(link.scene, is_on(&session.document));
        ui.painter().rect_filled(place, 2.0, fill);
        if place.width() >= 10.0 {
            let (letter, font) = (Selection::NAMES[link.scene], theme::strong(11.0));
            paint::text(
                ui.painter(),
                place,
                Align2::CENTER_CENTER,
                letter,
                font,
                ink,
            );
        }
        places.push(place);
    }
    let response = response.on_hover_cursor(CursorIcon::PointingHand);
    if response
        .on_hover_text("Click to arrange the chain in the Song view.")
        .clicked()
    {
        open_song_view(session);
    }
    places
}

fn open_song_view(session: &mut Session) {
    session.change_view(|view| {
        view.panel = Panel::Song;
        view.folded = false;
    });
}

fn link_menu(ui: &mut Ui, entry: Range<usize>, session: &mut Session) {
    // Another block's menu may have shortened the chain in this frame.
    if entry.end > session.document.arrangement().chain().0.len() {
        return;
    }
    scene_items(ui, entry.clone(), session);
    ui.separator();
    if menu_item(ui, "Remove from the chain", false).clicked() {
        chain::remove(&mut session.document, entry);
    }
}
