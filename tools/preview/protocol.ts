/** What passes between the preview's server and its page. */

/** One of the app's images by `name`, a remote one by `url`, or a label's picture as a `glyph`. */
export interface DrawnImage {
  name?: string;
  /** Pixels to the point. */
  scale?: number;
  url?: string;
  glyph?: string;
  fontFamily?: string;
  color?: string;
}

export interface DrawnNode {
  type: string;
  text: string;
  props: Record<string, unknown>;
  image?: DrawnImage;
  background?: DrawnImage;
  children: DrawnNode[];
  row?: {
    index: number;
    label: string;
    canDelete: boolean;
    canMove: boolean;
    editing: boolean;
    actions: string[];
  };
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
  unsimulated: string[];
  rowsSent: number;
}

export interface Gesture {
  kind:
    | 'tap'
    | 'longPress'
    | 'type'
    | 'submit'
    | 'blur'
    | 'pull'
    | 'scroll'
    | 'swipeDelete'
    | 'swipeAction'
    | 'drag'
    | 'slide'
    | 'pickDate'
    | 'swipePage'
    | 'openDrawer';
  /** Child indexes, from the list of layers down. */
  path: number[];
  /** What the page believed was there: a node's type, or a row's text. */
  expected: string;
  value?: string | number;
}

export type Command = Gesture | { kind: 'back' | 'restart' } | { kind: 'set'; settings: Partial<Settings> };
