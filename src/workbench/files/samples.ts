// The package's example tables, offered beside the presets. Each is fetched with the page's scripts when chosen.

interface Sample {
  readonly title: string;
  load(): Promise<{ default: string }>;
}

export const SAMPLES: Readonly<Record<string, Sample>> = {
  "events-uncertain.csv": {
    title: "Event loss table",
    load: () => import("../../../examples/data/events-uncertain.csv"),
  },
  "losses.csv": { title: "Losses to fit", load: () => import("../../../examples/data/losses.csv") },
};
