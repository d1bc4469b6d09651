import type { Device } from '../device';
import { Namespace } from '../native';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function createLocale(device: Device): Namespace {
  const { locale, resources } = device.settings;
  const language = locale.split('-')[0];
  const strings = new Map<string, string>();
  const files = ['en', language, locale].flatMap(
    (folder) => resources.get(`/i18n/${folder}/strings.xml`)?.toString() ?? [],
  );
  // Android falls back key by key. iOS picks the best language that the app has, and looks only there.
  for (const xml of device.android ? files : files.slice(-1)) {
    for (const [, name, text] of xml.matchAll(/<string\s+name=["']([^"']+)["'][^>]*>([^<]*)</g)) {
      strings.set(
        name,
        text.replace(/&(amp|lt|gt|quot|apos);/g, (_, entity: string) => ENTITIES[entity]),
      );
    }
  }
  return new Namespace(device, 'Ti.Locale', {
    currentLocale: locale,
    currentLanguage: language,
    getString: (key: string, hint?: string) =>
      strings.get(key) ?? (device.android ? (hint ?? key) : hint || key),
  });
}
