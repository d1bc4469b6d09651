/** What passes between the preview's server and its page. */

export interface DrawnNode {
  type: string;
  text: string;
  props: Record<string, unknown>;
  children: DrawnNode[];
  row?: { index: number; label: string; canDelete: boolean; canMove: boolean; editing: boolean };
}

export interface Settings {
  platform: 'android' | 'ios';
  dark: boolean;
  online: boolean;
}

export interface Snapshot {
  settings: Settings;
  starting: boolean;
  /** Counts the launches. */
  launch: number;
  screen: DrawnNode[];
  faults: string[];
  requests: string[];
  outbox: string[];
  rowsSent: number;
}

export interface Gesture {
  kind: 'tap' | 'longPress' | 'type' | 'submit' | 'blur' | 'pull' | 'scroll' | 'swipeDelete' | 'drag';
  /** Child indexes, from the list of layers down. */
  path: number[];
  /** What the page believed was there: a node's type, or a row's text. */
  expected: string;
  value?: string | number;
}

export type Command = Gesture | { kind: 'back' | 'restart' } | { kind: 'set'; settings: Partial<Settings> };
