// Looks up what Descent has written down about a lane. Nothing here decides what plays.
/* exported lapAt, sounds, strokesOf */
"use strict";

/** @typedef {{ time: number, step: number }} Stroke */

/** The times are rounded, so two that are this close are the same. */
const SAME_SECONDS = 0.001;

/**
 * @param {Lane} lane
 * @param {number} time
 */
function lapAt(lane, time) {
  return lane.laps.findLast((lap) => lap.from <= time) ?? lane.laps[0];
}

/** @param {Dot} dot */
function sounds(dot) {
  return dot.mark === "hit" || dot.mark === "added";
}

/**
 * Lists the strokes that are heard of a lane, in order.
 * @param {Lane} lane
 * @param {number} end
 * @returns {Stroke[]}
 */
function strokesOf(lane, end) {
  const byLap = lane.laps.map((lap, index) => {
    const until = lane.laps[index + 1]?.from ?? end;
    return strokesOfLap(lap, lane.rings[lap.ring], until);
  });
  return byLap.flat().sort((a, b) => a.time - b.time);
}

/**
 * @param {Lap} lap
 * @param {Ring} ring
 * @param {number} until
 * @returns {Stroke[]}
 */
function strokesOfLap(lap, ring, until) {
  return ring.dots.flatMap((dot, step) => {
    const onGrid = lap.start + step * ring.stepSeconds;
    const isInForce = onGrid > lap.from - SAME_SECONDS && onGrid < until - SAME_SECONDS;
    if (!ring.isHeard || !sounds(dot) || !isInForce) {
      return [];
    }
    const length = dot.strokes ?? 1;
    return Array.from({ length }, (_, stroke) => {
      const stepsLate = (dot.shift ?? 0) + stroke / length;
      return { time: Math.max(0, onGrid + stepsLate * ring.stepSeconds), step };
    });
  });
}
