// Joins the list of presets to the player. An address such as presets.html#sunrise opens on that preset.
/* global FACTORY, Player, Shelves, byId */
"use strict";

const player = new Player(FACTORY.presets[0]);
const shelves = new Shelves(byId("shelves", HTMLElement), FACTORY.presets, choose);

/** @param {Preset} preset */
function showPreset(preset) {
  player.load(preset);
  shelves.mark(preset);
}

/** @param {Preset} preset */
function choose(preset) {
  if (preset !== player.preset) {
    showPreset(preset);
    history.replaceState(null, "", `#${preset.id}`);
  }
  player.toggle();
}

function followAddress() {
  showPreset(FACTORY.presets.find((preset) => `#${preset.id}` === location.hash) ?? player.preset);
}

window.addEventListener("hashchange", followAddress);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    player.stop();
  }
});
followAddress();
