import type { Device } from '../../device';
import { Namespace, type Native, type Callback, type Props } from '../../native';
import { stackOf } from '../../exact/ui/stack';
import { asList, viewOf, type View } from '../../exact/ui/view';
import { Window } from '../../exact/ui/window';
import { lengthOf } from '../layout/lengths';

/** A property's getter or a method, with the proxy first. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each method has parameters of its own
export type Model = (native: Native, ...args: any[]) => unknown;

const stores = new WeakMap<Native, Map<unknown, unknown>>();

/** What a proxy keeps out of the app's sight. */
function storeOf(native: Native): Map<unknown, unknown> {
  if (!stores.has(native)) stores.set(native, new Map());
  return stores.get(native)!;
}

const ti = ({ realm }: Device): Record<string, Props> => realm.global.Ti as Record<string, Props>;
const versionPart: (index: number) => Model = (index) => (platform) =>
  Number(String(platform.props.version).split('.')[index] ?? 0);
const extra: Model = (intent, name, fallback = null) => storeOf(intent).get(name) ?? fallback;
const putExtra: Model = (intent, name, value) => void storeOf(intent).set(name, value);
const hasText: Model = ({ props }) => Boolean(props.value);
const launchIntent: Model = ({ device }) => (ti(device).Android.rootActivity as Props).intent;

/** The clipboard takes "text" for "text/plain". */
const mimeType = (type = 'text'): string => (type === 'text' ? 'text/plain' : type);

function insertAt(parent: View, { view, position }: Props): void {
  parent.$add(view);
  if (typeof position === 'number' && viewOf(view))
    parent.children.splice(position, 0, parent.children.pop()!);
}

/** Android takes a colour's name wherever it takes a colour, and iOS has an object for it. */
function semanticColor({ device }: Native, name: string): unknown {
  if (device.android) return name;
  const toHex = (): unknown => {
    const file = String(device.settings.resources.get('/semantic.colors.json') ?? '{}');
    const shades = (JSON.parse(file) as Record<string, Props | undefined>)[name];
    const shade = shades?.[device.settings.dark ? 'dark' : 'light'];
    return (shade as Props | undefined)?.color ?? shade ?? '#000000';
  };
  return new Namespace(device, 'Ti.UI.Color', { name, toHex }).proxy;
}

function parseXml(module: Native, text: unknown): unknown {
  const { DOMParser } = require('@xmldom/xmldom') as {
    DOMParser: new (options: object) => { parseFromString(text: string, type: string): Props | undefined };
  };
  const fail = (message: string): never => module.fail(`the text is not valid XML. ${message}`);
  const parser = new DOMParser({ errorHandler: { warning() {}, error: fail, fatalError: fail } });
  const document = parser.parseFromString(String(text), 'text/xml');
  return document?.documentElement ? document : fail('It has no element.');
}

/** Small members that do their real work, approximately, and so are not listed as unsimulated. */
export const MODELS: Record<string, Model | undefined> = {
  'Ti.Android.currentActivity': ({ device, props }) =>
    stackOf(device).findLast((view) => view instanceof Window)?.$activity ?? props.rootActivity,
  'Ti.Android.Activity.intent': launchIntent,
  'Ti.Android.Intent.addFlags': ({ props }, flags: number) =>
    void (props.flags = Number(props.flags ?? 0) | flags),
  ...Object.fromEntries(
    'Blob Boolean Double Int Long String'
      .split(' ')
      .map((type) => [`Ti.Android.Intent.get${type}Extra`, extra]),
  ),
  'Ti.Android.Intent.hasExtra': (intent, name) => storeOf(intent).has(name),
  'Ti.Android.Intent.putExtra': putExtra,
  'Ti.Android.Intent.putExtraUri': putExtra,
  'Ti.App.getArguments': ({ props }) => props.arguments,
  'Ti.App.Android.appVersionName': ({ device }) => ti(device).App.version,
  'Ti.App.Android.launchIntent': launchIntent,
  'Ti.Gesture.landscape': () => false,
  'Ti.Gesture.portrait': () => true,
  'Ti.Gesture.isLandscape': () => false,
  'Ti.Gesture.isPortrait': () => true,
  'Ti.Gesture.orientation': ({ device }) => ti(device).UI.PORTRAIT,
  'Ti.Network.decodeURIComponent': (_, text: string) => decodeURIComponent(text),
  'Ti.Network.encodeURIComponent': (_, text: string) => encodeURIComponent(text),
  'Ti.Platform.manufacturer': ({ device }) => (device.android ? 'unknown' : 'apple'),
  'Ti.Platform.versionMajor': versionPart(0),
  'Ti.Platform.versionMinor': versionPart(1),
  'Ti.Platform.versionPatch': versionPart(2),
  'Ti.Platform.DisplayCaps.density': () => 'medium',
  'Ti.Platform.DisplayCaps.xdpi': ({ props }) => props.dpi,
  'Ti.Platform.DisplayCaps.ydpi': ({ props }) => props.dpi,
  'Ti.UI.convertUnits': (_, length, unit: string) =>
    (lengthOf(length, 0) ?? 0) / (lengthOf(`1${unit}`, 0) ?? 1),
  'Ti.UI.create2DMatrix': ({ methods }) => (methods?.createMatrix2D as Callback)(),
  'Ti.UI.create3DMatrix': ({ methods }) => (methods?.createMatrix3D as Callback)(),
  'Ti.UI.fetchSemanticColor': semanticColor,
  'Ti.UI.semanticColorType': ({ device }) => (device.settings.dark ? 'dark' : 'light'),
  'Ti.UI.AttributedString.addAttribute': ({ device, props }, attribute) =>
    void (props.attributes = device.realm.adopt([...asList(props.attributes), attribute])),
  'Ti.UI.Clipboard.clearData': (board, type?: string) =>
    void (type ? storeOf(board).delete(mimeType(type)) : storeOf(board).clear()),
  'Ti.UI.Clipboard.clearText': (board) => void storeOf(board).delete(mimeType()),
  'Ti.UI.Clipboard.getData': (board, type: string) => storeOf(board).get(mimeType(type)) ?? null,
  'Ti.UI.Clipboard.getText': (board) => storeOf(board).get(mimeType()) ?? null,
  'Ti.UI.Clipboard.hasData': (board, type: string) => storeOf(board).has(mimeType(type)),
  'Ti.UI.Clipboard.hasText': (board) => storeOf(board).has(mimeType()),
  'Ti.UI.Clipboard.setData': (board, type: string, data) => void storeOf(board).set(mimeType(type), data),
  'Ti.UI.Clipboard.setText': (board, text) => void storeOf(board).set(mimeType(), text),
  'Ti.UI.TextArea.hasText': hasText,
  'Ti.UI.TextField.hasText': hasText,
  'Ti.UI.View.insertAt': (parent, options: Props) => insertAt(parent as View, options),
  'Ti.UI.View.replaceAt': (native, options: Props) => {
    const parent = native as View;
    parent.$remove(parent.children[options.position as number]?.proxy);
    insertAt(parent, options);
  },
  'Ti.UI.Window.orientation': ({ device }) => ti(device).UI.PORTRAIT,
  'Ti.XML.parseString': parseXml,
  'Ti.XML.serializeToString': (_, node) => String(node),
};
