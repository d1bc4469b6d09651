import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { Picture } from '../simulator/broad/views/picture';
import type { Device } from '../simulator/device';
import { Native, type Props } from '../simulator/native';
import { Blob, File, fileAt, mimeTypeOf } from '../simulator/exact/ti/blob';
import { cssColor, type SemanticColors } from './colors';
import { findFont } from './fonts';
import type { DrawnImage } from './protocol';

const DENSITIES = { xxhdpi: 3, xhdpi: 2, xxxhdpi: 4, hdpi: 1.5, mdpi: 1 };

export interface Asset {
  bytes: Buffer;
  type: string;
}

/** The colours, images and fonts of one running app. */
export class Assets {
  private readonly semantic: SemanticColors;
  private readonly resources: Map<string, Buffer>;
  /** The Blobs that have been on the screen, by a name made of their content. */
  private readonly blobs = new Map<string, Asset>();
  private readonly blobNames = new WeakMap<object, string>();
  /** The same names for files that were given as a path, by that path and their last change. */
  private readonly fileNames = new Map<string, string>();

  constructor(readonly device: Device) {
    this.resources = device.settings.resources;
    try {
      this.semantic = JSON.parse(
        String(this.resources.get('/semantic.colors.json') ?? '{}'),
      ) as SemanticColors;
    } catch (error) {
      this.semantic = {};
      device.crash(`semantic.colors.json is not valid JSON: ${(error as Error).message}`);
    }
  }

  color(value: unknown): string | undefined {
    return cssColor(value, this.semantic, this.device.settings.dark);
  }

  /** Where the page finds the value of a property such as `image`. */
  describe(value: unknown): DrawnImage | undefined {
    const native = Native.of(value);
    if (native instanceof Picture) {
      const { text, title, font, color } = native.label;
      const fontFamily = String((font as Props | undefined)?.fontFamily ?? '');
      return { glyph: String(text ?? title ?? ''), fontFamily, color: this.color(color) };
    }
    if (native instanceof Blob || native instanceof File) return { name: this.nameOf(native) };
    if (typeof value !== 'string' || !value) return undefined;
    if (/^https?:\/\//i.test(value)) return { url: value };
    if (value.startsWith('file://')) return this.describeFile(fileAt(this.device, value));
    const file = path.posix.join('/', value.replace(/^app:\/\//, ''));
    const variants: [string, number][] = this.device.android
      ? Object.entries(DENSITIES).map(([name, scale]) => [file.replace(/^\/images/, `$&/res-${name}`), scale])
      : [3, 2].map((scale) => [file.replace(/\.\w+$/, `@${scale}x$&`), scale]);
    const [name, scale] = variants.find(([each]) => each !== file && this.resources.has(each)) ?? [file, 1];
    return this.resources.has(name) ? { name, scale } : undefined;
  }

  /** A path may come from a server's record, so as on a phone it reaches only the app's own data. */
  private describeFile(file: File): DrawnImage | undefined {
    const { diskPath = '' } = file;
    const isOwn = path.resolve(diskPath).startsWith(this.device.settings.dataDir + path.sep);
    if (!isOwn || !fs.existsSync(diskPath)) return undefined;
    const { mtimeMs, size } = fs.statSync(diskPath);
    const version = `${diskPath} ${mtimeMs} ${size}`;
    if (!this.fileNames.has(version)) this.fileNames.set(version, this.nameOf(file));
    return { name: this.fileNames.get(version) };
  }

  private nameOf(source: Blob | File): string {
    let name = this.blobNames.get(source);
    if (name) return name;
    const blob = source instanceof File ? source.blob() : source;
    const [bytes, type] = [blob?.bytes ?? Buffer.alloc(0), String(blob?.props.mimeType)];
    name = `blob:${createHash('sha256').update(bytes).digest('hex')}`;
    // A browser tells the kinds of bitmap apart by itself.
    this.blobs.set(name, { bytes, type: type === 'image/svg+xml' ? type : 'image/png' });
    this.blobNames.set(source, name);
    return name;
  }

  image(name: string): Asset | undefined {
    const [bytes, type] = [this.resources.get(path.posix.join('/', name)), mimeTypeOf(name)];
    return bytes && type.startsWith('image/') ? { bytes, type } : this.blobs.get(name);
  }

  font(family: string): Asset | undefined {
    const bytes = findFont(this.resources, family, this.device.android);
    return bytes && { bytes, type: 'font/sfnt' };
  }
}
