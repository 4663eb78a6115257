// The JSON of the Go type diagram.View. In a point, x is the instance's time, and y runs from 0 to the view's height.

/** Points as x, y, x, y, ... */
export type Points = number[];

export type Pen = { colour: string; width: number; dashed: boolean };

export type Drawing = {
  /** Rectangles, each by its top left and bottom right corner. */
  areas: { corners: Points; colour: string; opacity: number }[];
  lines: { points: Points; pen: Pen }[];
  dots: Points;
  crosses: Points;
};

/** A text beside the plot; `short` is for small screens. Earlier ones are kept if not all fit. */
export type Caption = { text: string; short: string; y: number; minor: boolean };

/** A wait before a leg, which counts from 0. `waitsFor` holds ids. */
export type Stop = { leg: number; bar: Points; text: string; waitsFor: string[] };

export type End = "top" | "bottom" | "";

export type Job = {
  id: string;
  label: string;
  short: string;
  direction: "right" | "left";
  /** Lines of text, of which the first is its name. */
  details: string[];
  /** The first and last time of its course. */
  from: number;
  to: number;
  entersAt: End;
  exitsAt: End;
  course: Points;
  /** The start of each leg. */
  departures: Points;
  /** Four corners for each leg with processing time. */
  bodies: Points;
  stops: Stop[];
};

export type Clock = {
  /** The Unix time of the instance's time 0. Without dates it lies in the year 1. */
  origin: number;
  dated: boolean;
  /** The offset from UTC in seconds, from a time of the instance on. */
  zones: { from: number; offset: number; name: string }[];
  /** The periods whose times the clock shows twice. */
  repeated: [number, number][];
};

export type View = {
  title: string;
  verdict: string;
  explanation: string;
  brokenRules?: string[];
  noun: string;
  unit: string;
  /** All times that there is something to see. */
  first: number;
  last: number;
  /** The times to open on. */
  from?: number;
  to?: number;
  now?: number;
  clock?: Clock;
  height: number;
  places: Caption[];
  facts: Caption[];
  /** The bands and the shading lie under the jobs, and the marks over them. */
  bands: Drawing;
  shading: Drawing;
  marks: Drawing;
  legend: { text: string; sample: Drawing }[];
  pens: Record<"right" | "left" | "stop" | "now" | "grid", Pen>;
  /** In the order of their first starts. */
  jobs: Job[];
};

/** A job that is pointed at or chosen, perhaps with one of its legs, and a time to which that is being moved. */
export type Selection = { job: Job; leg?: number; time?: number };

/** What a diagram tells its host. `job` is an id, `leg` counts from 0, and times are the instance's. */
export type Handlers = {
  /** A job was chosen, or let go. */
  onSelect?: (event: { job: string | undefined }) => void;
  /** A stop was clicked, or Enter was pressed on it. */
  onStop?: (event: { job: string; leg: number; from: number; to: number; text: string; waitsFor: string[] }) => void;
  /** A departure was dragged to a time. Only with this handler does the chosen job have handles to drag. */
  onDeparture?: (event: { job: string; leg: number; time: number }) => void;
};
