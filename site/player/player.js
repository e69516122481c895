// Plays one preset at a time, and keeps the rings and the controls in step with its sound.
/* global FACTORY, Rings, byId, html, sounds */
/* exported Player */
"use strict";

class Player {
  sound = byId("sound", HTMLAudioElement);
  canvas = byId("rings", SVGSVGElement);
  playButton = byId("play", HTMLButtonElement);
  barSlider = byId("bar", HTMLInputElement);
  sections = byId("sections", HTMLElement);
  trouble = byId("trouble", HTMLElement);
  /** @type {{ button: HTMLElement, rhythm: HTMLElement }[]} */
  laneRows = [];
  frameRequest = 0;

  /** @param {Preset} preset */
  constructor(preset) {
    this.preset = preset;
    this.rings = new Rings(this.canvas, preset);
    this.playButton.addEventListener("click", () => this.toggle());
    this.barSlider.addEventListener("input", () => this.goToBar(this.barSlider.valueAsNumber - 1));
    for (const event of ["play", "pause", "seeked"]) {
      this.sound.addEventListener(event, () => this.draw());
    }
    this.sound.addEventListener("ended", () => this.stop());
    this.sound.addEventListener("error", () => {
      this.stop();
      this.trouble.textContent = `The sound of ${this.preset.name} could not be loaded.`;
    });
  }

  /** @param {Preset} preset */
  load(preset) {
    this.preset = preset;
    this.rings = new Rings(this.canvas, preset);
    this.sound.src = `sounds/${preset.id}.mp3`;
    this.trouble.textContent = "";
    this.barSlider.max = String(preset.bars);
    byId("name", HTMLElement).textContent = preset.name;
    byId("about", HTMLElement).textContent = preset.about;
    byId("facts", HTMLElement).textContent = `${preset.style} · ${preset.tempo} BPM · ${preset.meter}`;
    this.listSections();
    this.listLanes();
    this.draw();
  }

  listSections() {
    const { sections } = this.preset;
    const blocks = sections.map(({ scene, bars }) => {
      const block = html("span", "", sections.length > 1 ? scene : `${bars} bars`);
      block.style.flexGrow = String(bars);
      return block;
    });
    this.sections.replaceChildren(...blocks);
  }

  listLanes() {
    this.laneRows = this.preset.lanes.map((lane, index) => {
      const rhythm = html("span", "rhythm");
      const badge = html("span", "badge", String(index + 1));
      const button = html("button", "", badge, html("span", "sound", lane.sound), rhythm);
      button.style.setProperty("--lane", FACTORY.colours[index]);
      button.addEventListener("click", () => {
        this.rings.selected = index;
        this.draw();
      });
      return { button, rhythm };
    });
    byId("lanes", HTMLElement).replaceChildren(...this.laneRows.map((row) => row.button));
  }

  toggle() {
    if (!this.sound.paused) {
      this.stop();
      return;
    }
    if (this.sound.error) {
      this.load(this.preset);
    }
    // This fails when another preset is chosen before the sound starts, or with the error event.
    this.sound.play().catch(() => this.draw());
  }

  stop() {
    this.sound.pause();
    this.goToBar(0);
  }

  /** @param {number} bar */
  goToBar(bar) {
    this.sound.currentTime = (bar * this.preset.seconds) / this.preset.bars;
    this.draw();
  }

  /** Draws the present moment, and goes on doing so while the sound plays. */
  draw() {
    const isPlaying = !this.sound.paused;
    // The rings wait at the end of the last bar while its hits ring out.
    const time = Math.min(this.sound.currentTime, this.preset.seconds);
    this.rings.show(time, isPlaying && time < this.preset.seconds);
    this.drawTimeline(time);
    this.drawLanes();
    document.body.classList.toggle("playing", isPlaying);
    const action = isPlaying ? "Stop" : "Play";
    if (this.playButton.textContent !== action) {
      this.playButton.textContent = action;
    }
    cancelAnimationFrame(this.frameRequest);
    if (isPlaying) {
      this.frameRequest = requestAnimationFrame(() => this.draw());
    }
  }

  /** @param {number} time */
  drawTimeline(time) {
    const { bars, seconds, sections } = this.preset;
    // A browser may seek to just before the bar line that it was asked for.
    const bar = Math.min(Math.floor((time / seconds) * bars + 0.01), bars - 1);
    const current = sections.findLastIndex((section) => section.firstBar <= bar);
    this.barSlider.valueAsNumber = bar + 1;
    this.sections.style.setProperty("--played", String(time / seconds));
    for (const [index, block] of [...this.sections.children].entries()) {
      block.classList.toggle("current", index === current);
    }
  }

  drawLanes() {
    for (const [index, { button, rhythm }] of this.laneRows.entries()) {
      const lane = this.rings.lanes[index];
      rhythm.textContent = lane.rhythm();
      button.setAttribute("aria-pressed", String(index === this.rings.selected));
      button.classList.toggle("silent", !lane.ring.isHeard || !lane.ring.dots.some(sounds));
      button.style.setProperty("--flash", lane.flash.toFixed(2));
    }
  }
}
