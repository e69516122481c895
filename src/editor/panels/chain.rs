//! Draws the chain as a row of blocks, with a playhead.

use egui::{Align2, CursorIcon, Id, Popup, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

use crate::editor::actions::scenes;
use crate::editor::control::Control;
use crate::editor::controls::{Button, Field, menu_item};
use crate::editor::document::timing;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::sequencer::{Chain, Link, Position, SCENES, Selection};

const BLOCK_WIDTH: f32 = 50.0;
const GAP: f32 = 3.0;

#[derive(Default)]
pub struct ChainRow {
    /// The row starts at this link when it has no room for all of them.
    first_shown: usize,
    /// The block at this place is being dragged.
    held: Option<usize>,
}

#[derive(Clone, Copy)]
struct Playhead {
    place: usize,
    /// This many bars have passed since the start of the link.
    bars: f32,
}

impl Playhead {
    fn of(chain: &Chain, position: Position) -> Option<Self> {
        let (place, start) = chain.link_at(position.bars.bar_at(position.beats))?;
        let beats = position.beats - position.bars.line(start);
        Some(Self {
            place,
            bars: (beats / position.bars.length) as f32,
        })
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
        let is_on = timing::selection(&session.document) == Selection::Chain;
        let chain = session.document.arrangement().chain().clone();
        let switch = Button::text(
            "Chain",
            "Plays the scenes in this order, counted from the song's first bar, over and over.",
        );
        if switch
            .showing(if is_on || chain.0.is_empty() {
                "Chain"
            } else {
                "Chain off"
            })
            .lit(is_on.then_some(theme::TEXT))
            .show(ui, row.cut_left(68.0))
            .clicked()
        {
            let selection = if is_on {
                Selection::from_index(session.document.scene())
            } else {
                Selection::Chain
            };
            scenes::play(&mut session.document, selection);
        }
        row.cut_left(GAP);
        self.add_button(ui, row.cut_left(24.0), &chain, session);
        row.cut_left(2.0 * GAP);

        let is_pointed_at = ui.rect_contains_pointer(row);
        let playing = position
            .filter(|position| is_on && position.beats >= 0.0)
            .and_then(|position| Playhead::of(&chain, position));
        let followed = playing
            .filter(|_| !is_pointed_at)
            .map(|playhead| playhead.place);
        let count = self.page(ui, &mut row, chain.0.len(), followed);
        let left = row.left();
        for (place, link) in chain
            .0
            .iter()
            .enumerate()
            .skip(self.first_shown)
            .take(count)
        {
            let rect = row.cut_left(BLOCK_WIDTH);
            row.cut_left(GAP);
            self.block(ui, rect, place, link, session);
            if let Some(playhead) = playing
                && playhead.place == place
            {
                let played = (playhead.bars / link.bars as f32).clamp(0.0, 1.0);
                let x = rect.left() + rect.width() * played;
                ui.painter().hline(
                    rect.left()..=x,
                    rect.bottom() + 2.5,
                    Stroke::new(2.0, theme::TEXT),
                );
            }
        }
        self.reorder(ui, left, count, session);
        let help = "Chains three bars of A and one of a fill. Vary gives other fills.";
        let fill = Button::text("Fill every 4th bar", help);
        if chain.0.is_empty() && fill.show(ui, row.cut_left(124.0)).clicked() {
            scenes::fill_every_fourth_bar(&mut session.document, &mut session.messages);
        }
    }

    /// The button stands before the blocks, so that it stays under the pointer as they grow.
    fn add_button(&mut self, ui: &Ui, rect: Rect, chain: &Chain, session: &mut Session) {
        let help = "Adds the scene that is being edited to the chain.";
        let add = Button::icon(Icon::Plus, "Add to the chain", help)
            .enabled(chain.0.len() < Chain::MAX_LINKS);
        if add.show(ui, rect).clicked() {
            let link = Link::new(session.document.scene(), 1);
            scenes::change_chain(&mut session.document, "adding to the chain", |links| {
                links.push(link)
            });
            self.first_shown = usize::MAX;
        }
    }

    /// Returns how many blocks there is room for, and adds arrows if that is not all of them.
    fn page(&mut self, ui: &Ui, row: &mut Rect, links: usize, playing: Option<usize>) -> usize {
        let room = |row: &Rect| ((row.width() / (BLOCK_WIDTH + GAP)) as usize).max(1);
        if links > room(row) {
            let mut arrow = |icon, name| {
                let rect = row.cut_right(20.0).shrink2(vec2(1.0, 0.0));
                Button::icon(icon, name, name).show(ui, rect).clicked()
            };
            let later = arrow(Icon::Next, "Later links");
            let earlier = arrow(Icon::Previous, "Earlier links");
            let page = room(row);
            let by = (isize::from(later) - isize::from(earlier)) * page as isize;
            self.first_shown = match playing {
                Some(place) if by == 0 => place / page * page,
                _ => self.first_shown.saturating_add_signed(by),
            };
        }
        self.first_shown = self.first_shown.min(links.saturating_sub(room(row)));
        room(row)
    }

    fn block(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        place: usize,
        link: &Link,
        session: &mut Session,
    ) {
        let is_on = timing::selection(&session.document) == Selection::Chain;
        let (colour, ink) = if is_on {
            (theme::LANE[(link.scene + 4) % SCENES], theme::BACKGROUND)
        } else {
            (theme::HOVERED, theme::DIM)
        };
        let grip = ui.interact(
            rect.cut_left(22.0),
            Id::unique(("link", place)),
            Sense::click_and_drag(),
        );
        grip.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Link {}", place + 1)));
        let is_lit = self
            .held
            .map_or(grip.hovered() || grip.has_focus(), |held| held == place);
        ui.painter().rect_filled(
            grip.rect.expand2(vec2(3.0, 0.0)).translate(vec2(3.0, 0.0)),
            theme::RADIUS,
            theme::tint(colour, if is_lit { 1.0 } else { 0.8 }),
        );
        paint::text(
            ui.painter(),
            grip.rect,
            Align2::CENTER_CENTER,
            Selection::NAMES[link.scene],
            theme::strong(12.5),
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
        menu.show(|ui| link_menu(ui, place, link, session));
        grip.on_hover_cursor(CursorIcon::Grab)
            .on_hover_text("Drag to move it. Click to change its scene or remove it.");
    }

    fn reorder(&mut self, ui: &Ui, left: f32, count: usize, session: &mut Session) {
        let links = session.document.arrangement().chain().0.len();
        self.held
            .take_if(|&mut held| held >= links || !ui.input(|input| input.pointer.primary_down()));
        if let Some(held) = self.held
            && let Some(pointer) = ui.ctx().pointer_interact_pos()
        {
            let slot = ((pointer.x - left) / (BLOCK_WIDTH + GAP)) as usize;
            let wanted = (self.first_shown + slot.min(count - 1)).min(links - 1);
            session.document.drag("a link", |patch| {
                let links = &mut patch.arrangement.chain_mut().0;
                let link = links.remove(held);
                links.insert(wanted, link);
            });
            self.held = Some(wanted);
        }
    }
}

fn link_menu(ui: &mut Ui, place: usize, link: &Link, session: &mut Session) {
    ui.spacing_mut().item_spacing.y = 0.0;
    for scene in 0..SCENES {
        let label = format!("Play {}", Selection::NAMES[scene]);
        if menu_item(ui, &label, scene == link.scene).clicked() {
            scenes::change_chain(&mut session.document, "changing the chain", |links| {
                links[place].scene = scene
            });
        }
    }
    ui.separator();
    if menu_item(ui, "Remove from the chain", false).clicked() {
        scenes::change_chain(&mut session.document, "removing from the chain", |links| {
            _ = links.remove(place)
        });
    }
}
