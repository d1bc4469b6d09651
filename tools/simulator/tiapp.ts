import fs from 'node:fs';
import path from 'node:path';
import type { Platform } from './platform';

export interface TiappModule {
  id: string;
  /** Undefined where the entry is for every platform. */
  platform?: Platform | 'commonjs';
  version?: string;
  /** Undefined where the entry is for every kind of build. */
  deployTypes?: string[];
}

export interface Tiapp {
  /** Those that the file gives of Ti.App's `id`, `name`, `version`, `guid` and the like. */
  app: Record<string, string | boolean>;
  /** The `<property>` elements, each value of its declared type. */
  properties: Record<string, string | number | boolean>;
  modules: TiappModule[];
  /** Such as `14.0.0.GA`. */
  sdk?: string;
}

/** The little of xmldom's elements that is used here. */
interface XmlElement {
  nodeName: string;
  textContent: string | null;
  childNodes: ArrayLike<XmlElement>;
  getAttribute(name: string): string | null;
}

interface XmlDom {
  DOMParser: new (options: object) => {
    parseFromString(text: string, type: string): { documentElement?: XmlElement } | undefined;
  };
}

const APP_VALUES = ['id', 'name', 'version', 'guid', 'publisher', 'url', 'description', 'copyright'];

const childrenOf = (parent: XmlElement, name: string): XmlElement[] =>
  Array.from(parent.childNodes).filter(({ nodeName }) => nodeName === name);
const textOf = (element: XmlElement): string => (element.textContent ?? '').trim();

function parse(file: string): XmlElement {
  // A cached launch does without it, and its own types would bring in the browser's globals.
  const { DOMParser } = require('@xmldom/xmldom') as XmlDom;
  const faults: string[] = [];
  const note = (message: string): unknown => faults.push(message);
  const text = fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  const root = new DOMParser({
    locator: {},
    errorHandler: { warning() {}, error() {}, fatalError: note },
  }).parseFromString(text, 'text/xml')?.documentElement;
  if (!root || faults.length) throw new Error(`${file} is not valid XML. ${faults[0] ?? ''}`.trim());
  return root;
}

function propertyOf(element: XmlElement): string | number | boolean {
  const [type, text] = [element.getAttribute('type'), textOf(element)];
  if (type === 'bool') return text === 'true';
  if (type === 'int') return parseInt(text) || 0;
  return type === 'double' ? parseFloat(text) || 0 : text;
}

function modulesOf(element: XmlElement): TiappModule[] {
  const list = (name: string): string[] | undefined =>
    element.getAttribute(name)?.match(/[^,\s]+/g) ?? undefined;
  return (list('platform') ?? [undefined]).map((platform) => ({
    id: textOf(element),
    platform: platform?.replace(/^(iphone|ipad)$/, 'ios') as TiappModule['platform'],
    version: element.getAttribute('version') || undefined,
    deployTypes: list('deploy-type'),
  }));
}

/** Reads the tiapp.xml in a project's root. With a platform, a value given for that one wins over the general one. */
export function readTiapp(project: string, platform?: Platform): Tiapp {
  const root = parse(path.join(project, 'tiapp.xml'));
  const app: Tiapp['app'] = {};
  for (const name of APP_VALUES) {
    const elements = childrenOf(root, name);
    const platformOf = (element: XmlElement): string | undefined =>
      element.getAttribute('platform')?.replace(/^(iphone|ipad)$/, 'ios') || undefined;
    const chosen =
      elements.find((element) => platformOf(element) === platform) ??
      elements.find((element) => !platformOf(element));
    if (chosen) app[name] = textOf(chosen);
  }
  for (const element of childrenOf(root, 'analytics')) app.analytics = textOf(element) === 'true';
  return {
    app,
    sdk: childrenOf(root, 'sdk-version').map(textOf)[0],
    properties: Object.fromEntries(
      childrenOf(root, 'property').map((element) => [element.getAttribute('name'), propertyOf(element)]),
    ),
    modules: childrenOf(root, 'modules')
      .flatMap((list) => childrenOf(list, 'module'))
      .flatMap(modulesOf)
      .filter(({ id }) => id),
  };
}

/** The entries that a build for this platform and deploy type takes in, CommonJS ones included. */
export const modulesFor = ({ modules }: Tiapp, platform: Platform, deployType: string): TiappModule[] =>
  modules.filter(
    (module) =>
      [undefined, platform, 'commonjs'].includes(module.platform) &&
      (module.deployTypes?.includes(deployType) ?? true),
  );

/** What `Ti.version` gives: the number without a suffix such as GA. */
export const sdkVersionOf = ({ sdk }: { sdk?: string }): string =>
  /^\d+\.\d+\.\d+/.exec(sdk ?? '')?.[0] ?? '14.0.0';
