import type { LaidOut, Props } from './laid-out';
import { lengthOf } from './lengths';

export interface Size {
  width: number;
  height: number;
}

/** No font is measured: these are a letter's width and a line's height, as shares of the font's size. */
const LETTER = 0.5;
const LINE = 1.2;

const CONTROLS: Record<string, [width: number, height: number]> = {
  ActivityIndicator: [20, 20],
  ButtonBar: [200, 32],
  OptionBar: [200, 32],
  Picker: [320, 216],
  ProgressBar: [150, 4],
  SearchBar: [0, 44],
  Slider: [0, 32],
  Switch: [51, 31],
  TabbedBar: [200, 32],
  TableViewRow: [0, 44],
  TextField: [150, 40],
  Toolbar: [0, 44],
};

function textSize(text: string, { font, maxLines }: Props, room: number): Size {
  const fontSize = lengthOf((font as Props | undefined)?.fontSize, 0) ?? 16;
  const widths = text ? text.split('\n').map((line) => line.length * fontSize * LETTER) : [];
  const lines = widths.reduce((sum, width) => sum + Math.max(1, Math.ceil(width / Math.max(room, 1))), 0);
  return {
    width: Math.min(room, Math.max(0, ...widths)),
    height: Math.ceil(Math.min(lines, Number(maxLines) || Infinity) * fontSize * LINE),
  };
}

/** The room that a view needs for what it draws itself, when it may be `room` wide. */
export function ownSize({ props, device }: LaidOut, type: string, room: number): Size {
  const key = props.textid ?? props.titleid;
  const text = String(
    (key
      ? (device.realm.global.L as (key: unknown) => string)(key)
      : (props.text ?? props.title ?? props.value)) ?? '',
  );
  if (type === 'Label' || type === 'TextArea') return textSize(text, props, room);
  if (type === 'Button') {
    const { width, height } = textSize(text, props, room);
    return { width: width + 24, height: height + 16 };
  }
  const [width, height] = CONTROLS[type] ?? [0, 0];
  return { width, height };
}
