// Lists the presets by style, as buttons that the arrow keys move among.
/* global html, thumbnail */
/* exported Shelves */
"use strict";

/** @type {Record<string, number | undefined>} */
const MOVES = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

class Shelves {
  /** @type {Map<Preset, HTMLButtonElement>} */
  cards = new Map();

  /**
   * @param {HTMLElement} container
   * @param {Preset[]} presets
   * @param {(preset: Preset) => void} choose
   */
  constructor(container, presets, choose) {
    for (const style of new Set(presets.map((preset) => preset.style))) {
      const ofStyle = presets.filter((preset) => preset.style === style);
      const cards = ofStyle.map((preset) => this.addCard(preset, choose));
      container.append(html("section", "", html("h2", "", style), html("div", "cards", ...cards)));
    }
    container.addEventListener("keydown", (event) => this.moveFocus(event));
  }

  /**
   * @param {Preset} preset
   * @param {(preset: Preset) => void} choose
   */
  addCard(preset, choose) {
    const heading = html("span", "heading", html("b", "", preset.name), " ", html("small", "", `${preset.tempo} BPM`));
    const words = html("span", "words", heading, html("span", "about", preset.about));
    const card = html("button", "card", thumbnail(preset), words);
    card.addEventListener("click", () => choose(preset));
    this.cards.set(preset, card);
    return card;
  }

  /** @param {Preset} chosen */
  mark(chosen) {
    for (const [preset, card] of this.cards) {
      card.setAttribute("aria-current", String(preset === chosen));
    }
  }

  /** @param {KeyboardEvent} event */
  moveFocus(event) {
    const move = MOVES[event.key];
    // With a modifier, an arrow is the browser's own shortcut.
    if (!move || event.altKey || event.ctrlKey || event.metaKey) {
      return;
    }
    const cards = [...this.cards.values()];
    const focused = cards.findIndex((card) => card === event.target);
    cards[focused + move]?.focus();
    event.preventDefault();
  }
}
