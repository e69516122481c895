// `cargo xtask site` writes player/factory.js from src/editor/tests/manual/laps.rs. Times are in seconds.

/** A dot is one step of a ring. */
interface Dot {
  /** A plain rest has no mark. A Restart comes before the lane gets to an unreached one. */
  mark?: "hit" | "added" | "removed" | "skipped" | "unreached";
  /** The step sounds this many steps after its place on the grid. */
  shift?: number;
  velocity?: number;
  /** A ratchet has more than one stroke. */
  strokes?: number;
  accent?: boolean;
}

/** A ring is what a lane plays in one lap. Laps that play the same share it. */
interface Ring {
  hits: number;
  stepSeconds: number;
  isHeard: boolean;
  dots: Dot[];
}

interface Lap {
  /** The lap is in force from here until the next one is. A new scene may come in halfway round. */
  from: number;
  /** Its first step lies here. */
  start: number;
  /** This is an index into the lane's rings. */
  ring: number;
}

interface Lane {
  sound: string;
  rings: Ring[];
  laps: Lap[];
}

interface Preset {
  id: string;
  name: string;
  style: string;
  about: string;
  tempo: number;
  meter: string;
  bars: number;
  /** The bars last this long, and the sound rings on after them. */
  seconds: number;
  sections: { scene: string; firstBar: number; bars: number }[];
  lanes: Lane[];
}

declare const FACTORY: { colours: string[]; presets: Preset[] };
