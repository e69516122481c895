// Draws a preset's lanes as rings, in the proportions of src/editor/panels/rings.rs.
/* global FACTORY, lapAt, sounds, strokesOf, svg */
/* exported Rings, thumbnail */
"use strict";

const OUTER_RADIUS = 120;
const SPACING = OUTER_RADIUS * 0.094;
const HUB_RADIUS = OUTER_RADIUS - 7.7 * SPACING;
const VIEW_BOX = "-132 -132 264 264";
const FLASH_SECONDS = 0.22;

/** @param {number} lane */
function radiusOf(lane) {
  return OUTER_RADIUS - SPACING * lane;
}

/**
 * Turns go clockwise from the top.
 * @param {number} radius
 * @param {number} turns
 */
function onCircle(radius, turns) {
  const angle = 2 * Math.PI * turns;
  return { cx: radius * Math.sin(angle), cy: -radius * Math.cos(angle) };
}

/**
 * @param {Ring} ring
 * @param {number} step
 */
function turnsOf(ring, step) {
  return (step + (ring.dots[step].shift ?? 0)) / ring.dots.length;
}

/**
 * Returns the corners of the shape that a ring's hits make, as SVG lists them.
 * @param {Ring} ring
 * @param {number} radius
 */
function cornersOf(ring, radius) {
  const hits = ring.dots.flatMap((dot, step) => (sounds(dot) || dot.mark === "skipped" ? [step] : []));
  const corners = hits.map((step) => onCircle(radius, turnsOf(ring, step)));
  return corners.map(({ cx, cy }) => `${cx},${cy}`).join(" ");
}

/**
 * Returns the shapes of one step, around the origin.
 * @param {Dot} dot
 * @param {number} room
 * @param {boolean} isHeard
 */
function shapesOf(dot, room, isHeard) {
  if (dot.mark === "unreached") {
    return [];
  }
  if (!dot.mark) {
    return [svg("circle", { class: "rest", r: Math.max(room * 0.28, 0.7) })];
  }
  const size = room * (0.55 + (0.45 * (dot.velocity ?? 0)) / 127);
  if (dot.mark === "removed") {
    const arm = size * 0.65;
    return [svg("path", { class: "cross", d: `M${-arm} ${-arm}L${arm} ${arm}M${-arm} ${arm}L${arm} ${-arm}` })];
  }
  if (!isHeard || !sounds(dot)) {
    return [svg("circle", { class: "hollow", r: Math.max(size - 0.6, 0.5) })];
  }
  const tip = size * 1.25;
  const body =
    dot.mark === "added"
      ? svg("path", { class: "hit", d: `M0 ${-tip}L${tip} 0L0 ${tip}L${-tip} 0Z` })
      : svg("circle", { class: "hit", r: size });
  const core = dot.accent ? [svg("circle", { class: "accent", r: size * 0.48 })] : [];
  return [svg("circle", { class: "halo", r: size }), body, ...core];
}

/**
 * Returns the small dots that trail a ratchet.
 * @param {Ring} ring
 * @param {number} step
 * @param {number} radius
 * @param {number} room
 */
function trailOf(ring, step, radius, room) {
  const strokes = ring.dots[step].strokes ?? 1;
  return Array.from({ length: strokes - 1 }, (_, index) => {
    const later = (index + 1) / strokes / ring.dots.length;
    return svg("circle", { class: "trail", r: room * 0.4, ...onCircle(radius, turnsOf(ring, step) + later) });
  });
}

/**
 * Returns a playhead at the top of its ring, with a tail that fades.
 * @param {number} radius
 */
function playheadOn(radius) {
  const tail = [0.6, 0.35, 0.18].map((opacity, part) => {
    const [from, to] = [part + 1, part].map((place) => onCircle(radius, (-9 * place) / (2 * Math.PI * radius)));
    return svg("path", { class: "tail", opacity, d: `M${from.cx} ${from.cy}A${radius} ${radius} 0 0 1 ${to.cx} ${to.cy}` });
  });
  const needle = svg("path", { class: "needle", d: `M0 ${-radius - 0.4 * SPACING}v${0.8 * SPACING}` });
  return svg("g", { class: "playhead" }, ...tail, needle);
}

class LaneRing {
  /**
   * @param {Preset} preset
   * @param {number} index
   */
  constructor(preset, index) {
    this.lane = preset.lanes[index];
    this.radius = radiusOf(index);
    this.strokes = strokesOf(this.lane, preset.seconds);
    this.ring = this.lane.rings[0];
    /** The brightest of the ring's flashes is 1 as a hit sounds, and fades to 0. */
    this.flash = 0;
    /** @type {SVGElement[]} */
    this.steps = [];
    this.shape = svg("polygon", { class: "shape" });
    this.dots = svg("g", {});
    this.playhead = playheadOn(this.radius);
    const track = svg("circle", { class: "track", r: this.radius });
    const style = `--lane: ${FACTORY.colours[index]}`;
    this.element = svg("g", { class: "lane", style }, this.shape, track, this.dots, this.playhead);
    this.drawRing();
  }

  drawRing() {
    const { ring, radius } = this;
    const room = Math.min(SPACING * 0.4, ((2 * Math.PI * radius) / ring.dots.length) * 0.46);
    this.steps = ring.dots.map((dot, step) => {
      const { cx, cy } = onCircle(radius, turnsOf(ring, step));
      return svg("g", { class: "step", transform: `translate(${cx} ${cy})` }, ...shapesOf(dot, room, ring.isHeard));
    });
    const trails = ring.dots.flatMap((_, step) => trailOf(ring, step, radius, room));
    this.dots.replaceChildren(...trails, ...this.steps);
    this.shape.setAttribute("points", cornersOf(ring, radius));
    this.element.classList.toggle("silent", !ring.isHeard);
  }

  /**
   * @param {number} time
   * @param {boolean} isPlaying
   */
  show(time, isPlaying) {
    const lap = lapAt(this.lane, time);
    if (this.ring !== this.lane.rings[lap.ring]) {
      this.ring = this.lane.rings[lap.ring];
      this.drawRing();
    }
    const turns = (time - lap.start) / this.ring.stepSeconds / this.ring.dots.length;
    this.playhead.setAttribute("transform", `rotate(${360 * turns})`);

    const flashes = this.steps.map(() => 0);
    const recent = this.strokes.filter((stroke) => stroke.time <= time && time < stroke.time + FLASH_SECONDS);
    // A scene that has just come in may have fewer steps than the one that played the stroke.
    const lit = recent.filter((stroke) => isPlaying && stroke.step < flashes.length);
    for (const stroke of lit) {
      flashes[stroke.step] = (1 - (time - stroke.time) / FLASH_SECONDS) ** 2;
    }
    for (const [step, element] of this.steps.entries()) {
      element.style.setProperty("--flash", flashes[step].toFixed(2));
    }
    this.flash = Math.max(...flashes);
  }

  /** Names the rhythm as the editor does. */
  rhythm() {
    return `${this.ring.hits} in ${this.ring.dots.length}`;
  }
}

class Rings {
  /**
   * @param {SVGElement} canvas
   * @param {Preset} preset
   */
  constructor(canvas, preset) {
    this.lanes = preset.lanes.map((_, index) => new LaneRing(preset, index));
    this.selected = leadingLane(preset);
    this.rhythm = svg("text", { class: "rhythm", y: 0 });
    this.caption = svg("text", { class: "caption", y: 13 });
    const twelve = svg("path", { class: "twelve", d: `M0 ${-HUB_RADIUS}V${-OUTER_RADIUS - 9}` });
    const hub = svg("circle", { class: "hub", r: HUB_RADIUS });
    canvas.setAttribute("viewBox", VIEW_BOX);
    canvas.replaceChildren(twelve, ...this.lanes.map((lane) => lane.element), hub, this.rhythm, this.caption);
  }

  /**
   * @param {number} time
   * @param {boolean} isPlaying
   */
  show(time, isPlaying) {
    for (const [index, lane] of this.lanes.entries()) {
      lane.show(time, isPlaying);
      lane.element.classList.toggle("selected", index === this.selected);
    }
    this.rhythm.textContent = this.lanes[this.selected].rhythm();
    this.rhythm.style.fill = FACTORY.colours[this.selected];
    this.caption.textContent = `Lane ${this.selected + 1}`;
  }
}

/**
 * Picks the lane with the most telling shape: the first whose hits are few and uneven, if there is one.
 * @param {Preset} preset
 */
function leadingLane(preset) {
  // The hub would hide much of an inner lane's shape.
  const outerLanes = preset.lanes.slice(0, 5);
  const telling = outerLanes.findIndex((lane) => {
    const { hits, dots, isHeard } = lane.rings[0];
    const areFew = hits > 2 && hits < 0.6 * dots.length;
    return isHeard && areFew && dots.length % hits !== 0;
  });
  return Math.max(telling, 0);
}

/**
 * Returns a small picture of the preset's first laps, with only their hits.
 * @param {Preset} preset
 */
function thumbnail(preset) {
  const lanes = preset.lanes.map((lane, index) => {
    const [ring] = lane.rings;
    const radius = radiusOf(index);
    const heard = ring.dots.flatMap((dot, step) => (ring.isHeard && sounds(dot) ? [step] : []));
    const dots = heard.map((step) => svg("circle", { class: "hit", r: 7, ...onCircle(radius, turnsOf(ring, step)) }));
    const shape = svg("polygon", { class: "shape", points: cornersOf(ring, radius) });
    const className = index === leadingLane(preset) ? "lane selected" : "lane";
    return svg("g", { class: className, style: `--lane: ${FACTORY.colours[index]}` }, shape, ...dots);
  });
  return svg("svg", { class: "thumbnail", viewBox: VIEW_BOX, "aria-hidden": "true" }, ...lanes);
}
