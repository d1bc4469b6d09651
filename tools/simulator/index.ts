import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { App } from './app';
import { compile } from './compile';
import { Device, type Platform } from './device';
import { isDictionary } from './realm';

export type { App, CallCounts } from './app';
export type { LogLine, Platform, RequestLine } from './device';
export type { Target } from './gestures';
export type { ScreenNode } from './screen';

export interface LaunchOptions {
  /** The folder with tiapp.xml. Default: the current one. */
  project?: string;
  /** Default: android. */
  platform?: Platform;
  /** Where properties, files and databases live. Default: a new folder that `close()` removes. */
  dataDir?: string;
  /** Top-level keys laid over app/config.json, such as `{ backbone: '1.6.0' }`. */
  config?: Record<string, unknown>;
  /** Ti.App.Properties to start with. */
  properties?: Record<string, unknown>;
  /** Default: development. */
  deployType?: 'development' | 'test' | 'production';
  /** Default: en-US. */
  locale?: string;
  /** Default: true. */
  online?: boolean;
  dark?: boolean;
  /** Where the SDK's source leaves a behaviour open, take the less likely reading. */
  otherReading?: boolean;
  /** Fail by name on whatever has no model, instead of answering as a device that lacks it. */
  strict?: boolean;
  /** What `require` gives for these names, such as `{ 'ti.map': myMap }`. */
  modules?: Record<string, unknown>;
  /** Runs before the app's code, to replace or spy on methods such as `app.Ti.Media.showCamera`. */
  beforeStart?(app: App): unknown;
}

const OPTIONS =
  'project platform dataDir config properties deployType locale online dark otherReading strict modules beforeStart'.split(
    ' ',
  );

/** Compiles an Alloy app and starts it. Resolves once its first window is open. */
export async function launch(options: LaunchOptions = {}): Promise<App> {
  const { project = '.', platform = 'android', deployType = 'development', config } = options;
  const {
    locale = 'en-US',
    online = true,
    dark = false,
    otherReading = false,
    strict = false,
    modules = {},
  } = options;
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown)
    throw new TypeError(`launch has no option "${unknown}". Its options are ${OPTIONS.join(', ')}.`);
  if (platform !== 'android' && platform !== 'ios') {
    throw new TypeError(`platform must be "android" or "ios", not ${JSON.stringify(platform)}.`);
  }
  if (!isDictionary(modules))
    throw new TypeError("modules must be an object of modules by name, such as { 'ti.map': myMap }.");
  const build = await compile({ project, platform, deployType, config });
  const dataDir = path.resolve(options.dataDir ?? fs.mkdtempSync(path.join(os.tmpdir(), 'nitinol-data-')));
  fs.mkdirSync(dataDir, { recursive: true });

  const device = new Device({
    platform,
    dataDir,
    deployType,
    locale,
    online,
    dark,
    otherReading,
    strict,
    modules,
    ...build,
  });
  const app = new App(device, options.properties ?? {}, () => {
    if (!options.dataDir) fs.rmSync(dataDir, { recursive: true, force: true });
  });
  try {
    await options.beforeStart?.(app);
    await app.start();
  } catch (error) {
    app.kill();
    await app.close();
    throw error;
  }
  return app;
}
