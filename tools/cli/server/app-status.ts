// The content of /app.json, which tells the page of the firmware that the command was given.

export interface ServedApp {
  /** Differs after every change, and between servers. */
  id: string;
  name: string;
  state: "building" | "built" | "failed";
  /** The compiler's errors or warnings, as the command prints them. */
  messages: string;
  hasMap: boolean;
  /** Whether it is built again at each save. */
  isWatched: boolean;
}

export interface AppStatus {
  version: 1;
  app: ServedApp | null;
}
