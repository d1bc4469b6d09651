import { Native } from '../simulator/native';

type Shade = string | { color: string; alpha?: string | number };
export type SemanticColors = Record<string, { light?: Shade; dark?: Shade } | undefined>;

/** The commonest of the names that iOS adds. */
const SYSTEM: SemanticColors = {
  label: { light: '#000000', dark: '#ffffff' },
  secondarylabel: { light: '#993c3c43', dark: '#99ebebf5' },
  separator: { light: '#4a3c3c43', dark: '#99545458' },
  systembackground: { light: '#ffffff', dark: '#000000' },
  secondarysystembackground: { light: '#f2f2f7', dark: '#1c1c1e' },
  systemgroupedbackground: { light: '#f2f2f7', dark: '#000000' },
  systemblue: { light: '#007aff', dark: '#0a84ff' },
  systemgreen: { light: '#34c759', dark: '#30d158' },
  systemred: { light: '#ff3b30', dark: '#ff453a' },
};

/** Titanium puts the alpha first. */
const alphaLast = (color: string): string =>
  color.replace(/^#(\w\w)(\w{6})$/, '#$2$1').replace(/^#(\w)(\w{3})$/, '#$2$1');

/** A colour of Titanium's in CSS. */
export function cssColor(value: unknown, semantic: SemanticColors, dark: boolean): string | undefined {
  const native = Native.of(value);
  const name = native ? (native.props.name ?? native.proxy.toString?.call(native.proxy)) : value;
  if (typeof name !== 'string') return undefined;
  const shades = semantic[name] ?? SYSTEM[name.toLowerCase().replace(/color$/, '')];
  const shade = (dark ? shades?.dark : undefined) ?? shades?.light ?? name;
  if (typeof shade === 'string') return alphaLast(shade);
  return `color-mix(in srgb, ${alphaLast(String(shade.color))} ${Number(shade.alpha ?? 100)}%, transparent)`;
}
