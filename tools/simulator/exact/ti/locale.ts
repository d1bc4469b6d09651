import type { Device } from '../../device';
import { Namespace } from '../../native';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const ESCAPES: Record<string, string> = { n: '\n', t: '\t' };
const STRING = /<!--[^]*?-->|<string\s[^>]*?\bname=["']([^"']+)["'][^>]*?(?:\/>|>([^]*?)<\/string>)/g;
const STRING_PART = /<!\[CDATA\[([^]*?)\]\]>|&#(x?[\da-f]+);|&(\w+);|\\([nt'"])/gi;

const textOf = (xml: string): string =>
  xml.replace(STRING_PART, (all, raw?: string, code?: string, entity?: string, escaped?: string) => {
    if (code) return String.fromCodePoint(Number(`0${code}`));
    if (escaped) return ESCAPES[escaped] ?? escaped;
    return raw ?? ENTITIES[entity!] ?? all;
  });

function stringsFor({ android, settings }: Device, locale: string): Map<string, string> {
  const strings = new Map<string, string>();
  const files = ['en', locale.split('-')[0], locale].flatMap(
    (folder) => settings.resources.get(`/i18n/${folder}/strings.xml`)?.toString() ?? [],
  );
  // Android falls back key by key. iOS picks the best language that the app has, and looks only there.
  for (const xml of android ? files : files.slice(-1)) {
    for (const [, name, text = ''] of xml.matchAll(STRING)) if (name) strings.set(name, textOf(text));
  }
  return strings;
}

export function createLocale(device: Device): Namespace {
  const { locale } = device.settings;
  let strings = stringsFor(device, locale);
  const module: Namespace = new Namespace(device, 'Ti.Locale', {
    currentLocale: locale,
    currentLanguage: locale.split('-')[0],
    currentCountry: /-([A-Z]{2})$/.exec(locale)?.[1] ?? '',
    getString: (key: string, hint?: string) =>
      strings.get(key) ?? (device.android ? (hint ?? key) : hint || key),
    setLanguage(language: string) {
      strings = stringsFor(device, language);
      module.props.currentLanguage = language.split('-')[0];
    },
  });
  return module;
}
