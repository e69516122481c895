//! Shows which scene plays, which waits, which is being edited and which are empty.

use egui::{
    Align2, CursorIcon, Id, Popup, PopupCloseBehavior, Rect, Response, Role, Sense, Stroke,
    StrokeKind, Ui, WidgetInfo, vec2,
};

use super::chain::ChainRow;
use crate::editor::actions::scenes::LastVariation;
use crate::editor::actions::{perform, scenes};
use crate::editor::controls::{Button, Field, Toggle, controller_items, menu_item, plate};
use crate::editor::document::{Document, timing};
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::{Global, SCENE_A, Variation};
use crate::sequencer::{SCENES, Selection};

const VARIATIONS: [(Variation, &str, &str); 3] = [
    (
        Variation::Sparser,
        "Sparser",
        "Fewer hits, with some lanes left out. Choose it again for another try.",
    ),
    (
        Variation::Busier,
        "Busier",
        "More hits and rolls. Choose it again for another try.",
    ),
    (
        Variation::Fill,
        "Fill",
        "A bar that ends in a roll on the snare and the toms. Choose it again for another try.",
    ),
];

#[derive(Default)]
pub struct SceneBar {
    chain: ChainRow,
    last_variation: Option<LastVariation>,
}

impl SceneBar {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
        let mut row = rect.shrink2(vec2(10.0, 0.0)).with_height(24.0);
        mode_badge(ui, row.cut_left(76.0), &session.document);
        row.cut_left(8.0);
        for scene in 0..SCENES {
            scene_button(ui, row.cut_left(25.0), scene, session, snapshot);
            row.cut_left(3.0);
        }
        let tools = row.cut_left(85.0);
        if session.document.is_performing() {
            return_button(ui, tools, session);
        } else {
            editing_tools(ui, tools, session, &mut self.last_variation);
        }
        row.cut_left(16.0);

        Toggle::new(Global::SceneKeys, "Keys", theme::DIM).show(ui, row.cut_right(44.0), session);
        row.cut_right(3.0);
        Field::new(Global::SceneSwitch).show(ui, row.cut_right(78.0), session);
        paint::caption(
            ui.painter(),
            row.cut_right(50.0).shrink2(vec2(6.0, 0.0)),
            Align2::RIGHT_CENTER,
            "Switch",
        );
        self.chain.show(ui, row, session, snapshot.position);
    }
}

/// The badge is lit unless A is being edited, as it is elsewhere that a change can go astray.
fn mode_badge(ui: &Ui, rect: Rect, document: &Document) {
    let editing = format!("Editing {}", Selection::NAMES[document.scene()]);
    let (text, fill, help) = if document.is_performing() {
        let help = "You are playing live: controls act as automation would, and Return puts them \
            back. Your scenes and steps stay as they are.";
        ("Performing", Some(theme::PERFORMING), help)
    } else if document.scene() == SCENE_A {
        let help = "Scene A is your main beat. The other scenes store only what you change in \
            them, so they follow A in everything else.";
        (editing.as_str(), None, help)
    } else {
        let help = "Changes to the rhythm go into this scene alone. Controls marked with linked \
            rings, such as those of the sound, change all scenes.";
        (editing.as_str(), Some(theme::EDITING), help)
    };
    if let Some(fill) = fill {
        ui.painter().rect_filled(rect, theme::RADIUS, fill);
    }
    let ink = fill.map_or(theme::DIM, |_| theme::BACKGROUND);
    let font = theme::strong(12.5);
    paint::text(ui.painter(), rect, Align2::CENTER_CENTER, text, font, ink);
    paint::describe(ui, rect, text, help);
}

fn return_button(ui: &Ui, rect: Rect, session: &mut Session) {
    let help = "Puts every control back as it was when you switched Perform on.";
    let button = Button::text("Return", help).enabled(perform::has_moved(&session.document));
    if button.show(ui, rect).clicked() {
        perform::go_back(&mut session.document);
    }
}

fn editing_tools(ui: &Ui, mut row: Rect, session: &mut Session, last: &mut Option<LastVariation>) {
    let help = "Copy, swap or clear the scene that is being edited.";
    let more = Button::icon(Icon::More, "Scene actions", help).show(ui, row.cut_left(24.0));
    Popup::menu(&more).show(|ui| actions(ui, session.document.scene(), session));
    row.cut_left(3.0);
    vary_menu(ui, row, session, last);
}

fn vary_menu(ui: &Ui, rect: Rect, session: &mut Session, last: &mut Option<LastVariation>) {
    let help = "Varies the rhythm of the scene that you are editing, and keeps its chord and its sound. \
                A variation of A goes into the first empty scene.";
    let vary = Button::menu("Vary", "Vary", help).show(ui, rect);
    Popup::menu(&vary)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| {
            for (variation, name, help) in VARIATIONS {
                if menu_item(ui, name, false).on_hover_text(help).clicked() {
                    scenes::vary(
                        &mut session.document,
                        &mut session.messages,
                        variation,
                        last,
                    );
                }
            }
        });
}

struct SceneState {
    plays: bool,
    waits: bool,
    is_edited: bool,
    is_empty: bool,
}

impl SceneState {
    fn of(scene: usize, session: &Session, snapshot: &Snapshot) -> Self {
        let chosen = timing::selection(&session.document) as usize;
        let playing = snapshot.position.map_or(chosen, |position| position.scene);
        let is_waiting = snapshot
            .position
            .is_some_and(|position| position.is_waiting);
        Self {
            plays: playing == scene,
            waits: is_waiting && chosen == scene,
            is_edited: session.document.scene() == scene && !session.document.is_performing(),
            is_empty: session.document.arrangement().is_empty(scene),
        }
    }

    fn in_words(&self) -> String {
        let phrases = [
            (self.plays, "plays"),
            (self.waits, "waits for the bar line"),
            (self.is_edited, "is being edited"),
            (self.is_empty, "is empty, like A"),
        ];
        let holding: Vec<_> = phrases
            .into_iter()
            .filter_map(|(holds, words)| holds.then_some(words))
            .collect();
        holding.join(", ")
    }
}

fn scene_button(ui: &Ui, rect: Rect, scene: usize, session: &mut Session, snapshot: &Snapshot) {
    let letter = Selection::NAMES[scene];
    let response = ui.interact(rect, Id::unique(("scene", scene)), Sense::click());
    let state = SceneState::of(scene, session, snapshot);
    let words = state.in_words();
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(words.clone()),
        ..WidgetInfo::selected(
            Role::RadioButton,
            true,
            state.is_edited,
            format!("Scene {letter}"),
        )
    });

    paint_scene(ui, rect, &response, letter, &state);

    let can_edit = !session.document.is_performing();
    if response.clicked() {
        if can_edit && ui.input(|input| input.modifiers.shift) {
            session.document.edit_scene(scene);
        } else {
            scenes::pick(&mut session.document, scene);
        }
    }
    Popup::context_menu(&response).show(|ui| {
        if can_edit {
            if menu_item(ui, &format!("Edit {letter} without playing it"), false).clicked() {
                session.document.edit_scene(scene);
            }
            actions(ui, scene, session);
            ui.separator();
        }
        controller_items(
            ui,
            Global::Scene.into(),
            "Learn a controller for Scene",
            session,
        );
    });
    response
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_ui(|ui| {
            ui.label(format!("Scene {letter} {words}").trim_end().to_owned() + ".");
            ui.weak(if !can_edit {
                "Click to play it. Hold its number key, 1 to 8, to play it just for that long."
            } else if timing::selection(&session.document) == Selection::Chain {
                "Click to edit it while the chain plays on. Right-click to copy, swap or clear it."
            } else {
                "Click to play and edit it. Shift-click to edit it while another plays. \
                 Right-click to copy, swap or clear it."
            });
        });
}

fn paint_scene(ui: &Ui, rect: Rect, response: &Response, letter: &str, state: &SceneState) {
    let lit = if state.waits {
        Some(theme::WARNING)
    } else {
        state.plays.then_some(theme::TEXT)
    };
    plate(
        ui,
        response,
        lit.or((state.is_empty && !response.hovered()).then_some(theme::BACKGROUND)),
    );
    if state.is_edited {
        ui.painter().rect_stroke(
            rect.expand(2.5),
            theme::RADIUS + 2.0,
            Stroke::new(1.5, theme::EDITING),
            StrokeKind::Inside,
        );
    }
    let (font, ink) = if state.is_empty {
        (theme::regular(12.0), theme::DIM)
    } else {
        (theme::strong(12.5), theme::TEXT)
    };
    paint::text(
        ui.painter(),
        rect,
        Align2::CENTER_CENTER,
        letter,
        font,
        lit.map_or(ink, |_| theme::BACKGROUND),
    );
}

fn actions(ui: &mut Ui, scene: usize, session: &mut Session) {
    let letter = Selection::NAMES[scene];
    for (verb, title, swaps) in [
        ("Copy {} to", "copying a scene", false),
        ("Swap {} with", "swapping scenes", true),
    ] {
        let verb = verb.replace("{}", letter);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.add_sized([88.0, 22.0], egui::Label::new(&verb));
            for other in (0..SCENES).filter(|&other| other != scene) {
                let name = Selection::NAMES[other];
                if ui
                    .button(name)
                    .accessible_name(format!("{verb} {name}"))
                    .clicked()
                {
                    let pairs = [(scene, other), (other, scene)];
                    session.document.change(title, |patch| {
                        patch.copy_scenes(&pairs[..1 + usize::from(swaps)])
                    });
                }
            }
        });
    }
    let bound_for_a = if scene == SCENE_A {
        1..SCENES
    } else {
        scene..scene + 1
    };
    for warning in
        bound_for_a.filter_map(|scene| scenes::lost_in_a(session.document.patch(), scene))
    {
        ui.colored_label(theme::WARNING, warning);
    }
    if scene > 0 && menu_item(ui, &format!("Clear {letter}"), false).clicked() {
        session
            .document
            .change("clearing a scene", |patch| patch.arrangement.clear(scene));
    }
}
