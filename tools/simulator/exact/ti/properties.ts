import fs from 'node:fs';
import path from 'node:path';
import type { Device } from '../../device';
import { Namespace, type Props } from '../../native';

const TYPES: Record<string, (value: unknown) => unknown> = {
  String,
  Bool: Boolean,
  Int: (value) => Number(value) | 0,
  Double: Number,
  List: (value) => value,
  Object: (value) => value,
};

/** Ti.App.Properties, kept in properties.json. Those of tiapp.xml are read-only, unless a test presets them. */
export function createProperties(device: Device, preset: Props): Namespace {
  const file = path.join(device.settings.dataDir, 'properties.json');
  const stored = fs.existsSync(file) ? (JSON.parse(fs.readFileSync(file, 'utf8')) as Props) : {};
  const values = new Map(Object.entries({ ...stored, ...preset }));
  const fixed = new Map(
    Object.entries(device.settings.tiapp.properties).filter(([key]) => !Object.hasOwn(preset, key)),
  );
  const read = (key: string): unknown => fixed.get(key) ?? values.get(key);

  function write(key: string, value: unknown): void {
    if (fixed.has(key))
      return device.log('warn', `The property "${key}" is set in tiapp.xml, and cannot change.`);
    if (value === null || value === undefined) values.delete(key);
    else values.set(key, JSON.parse(JSON.stringify(value)));
    fs.writeFileSync(file, JSON.stringify(Object.fromEntries(values)));
  }

  const members: Props = {
    hasProperty: (key: string) => read(key) !== undefined,
    listProperties: () => device.realm.adopt([...new Set([...fixed.keys(), ...values.keys()])]),
    removeProperty: (key: string) => write(key, null),
    removeAllProperties: () => [...values.keys()].forEach((key) => write(key, null)),
  };
  for (const [type, convert] of Object.entries(TYPES)) {
    members[`get${type}`] = (key: string, fallback: unknown = null) =>
      read(key) === undefined ? fallback : device.realm.adopt(convert(read(key)));
    members[`set${type}`] = (key: string, value: unknown) =>
      write(key, value == null ? null : convert(value));
  }
  return new Namespace(device, 'Ti.App.Properties', members);
}
