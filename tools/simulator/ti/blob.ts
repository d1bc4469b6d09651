import fs from 'node:fs';
import path from 'node:path';
import type { Device } from '../device';
import { Namespace, Native, type Props } from '../native';

const MIME_TYPES: Record<string, string> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
  '.json': 'application/json',
};

export const mimeTypeOf = (file: string): string =>
  MIME_TYPES[path.extname(file).toLowerCase()] ?? 'application/octet-stream';

export class Blob extends Native {
  constructor(
    device: Device,
    public bytes: Buffer,
    mimeType = 'application/octet-stream',
    /** The file that it was read from. */
    readonly location?: string,
  ) {
    super(device, 'Ti.Blob');
    Object.assign(this.props, { mimeType, length: bytes.length });
  }

  get $file(): Props | null {
    return this.location ? new File(this.device, this.location, true).proxy : null;
  }

  $append(other: unknown): void {
    this.bytes = Buffer.concat([this.bytes, bytesOf(other)]);
    this.props.length = this.bytes.length;
  }

  get $text(): string {
    return this.bytes.toString();
  }
  $toString(): string {
    return this.$text;
  }
  $toBase64(): string {
    return this.bytes.toString('base64');
  }
}

const RESOURCES = 'app://';

/** A file in the data folder, or a read-only one in Resources. */
export class File extends Native {
  constructor(
    device: Device,
    private readonly location: string,
    /** Android names only the files that Ti.Filesystem makes. Those of a Blob or a database are plain proxies. */
    indirect = false,
  ) {
    super(device, indirect && device.android ? 'Ti.Proxy' : 'Ti.Filesystem.File');
    Object.assign(this.props, { name: path.basename(location), nativePath: location });
  }

  private get diskPath(): string | undefined {
    return this.location.startsWith('file://') ? this.location.slice('file://'.length) : undefined;
  }

  bytes(): Buffer | undefined {
    const { diskPath } = this;
    if (diskPath)
      return fs.statSync(diskPath, { throwIfNoEntry: false })?.isFile()
        ? fs.readFileSync(diskPath)
        : undefined;
    return this.device.settings.resources.get(path.posix.join('/', this.location.replace(RESOURCES, '')));
  }

  blob(): Blob | undefined {
    // Android makes a Blob without looking for the file, and iOS makes one of a folder.
    const bytes = this.bytes() ?? (this.device.android || this.$exists() ? Buffer.alloc(0) : undefined);
    return bytes && new Blob(this.device, bytes, mimeTypeOf(this.location), this.location);
  }

  get $size(): number {
    return this.bytes()?.length ?? 0;
  }
  $exists(): boolean {
    return this.diskPath ? fs.existsSync(this.diskPath) : this.bytes() !== undefined;
  }
  $isFile(): boolean {
    return this.bytes() !== undefined;
  }
  $read(): Props | null {
    return this.blob()?.proxy ?? null;
  }

  $write(content: unknown, append = false): boolean {
    if (!this.diskPath || this.device.diskFull) return false;
    fs.writeFileSync(this.diskPath, bytesOf(content), { flag: append ? 'a' : 'w' });
    return true;
  }

  /** iOS keeps this with the file, so it outlives the proxy and the app's run. */
  private get noBackupMark(): string {
    return path.join(
      this.device.settings.dataDir,
      'not-backed-up',
      encodeURIComponent(this.location.replace(this.device.settings.dataDir, '')),
    );
  }

  get $remoteBackup(): boolean | undefined {
    return this.device.android ? undefined : !fs.existsSync(this.noBackupMark);
  }

  set $remoteBackup(backedUp: boolean | undefined) {
    if (this.device.android || !this.$exists()) return;
    if (backedUp) fs.rmSync(this.noBackupMark, { recursive: true, force: true });
    else fs.mkdirSync(this.noBackupMark, { recursive: true });
  }

  /** Alloy's sql adapter calls this on iOS. */
  $setRemoteBackup(backedUp: boolean): void {
    this.$remoteBackup = backedUp;
  }

  $createDirectory(): boolean {
    return Boolean(this.diskPath && fs.mkdirSync(this.diskPath, { recursive: true }));
  }

  $deleteFile(): boolean {
    if (!this.diskPath || !this.bytes()) return false;
    fs.rmSync(this.diskPath);
    return true;
  }
}

/** The Blob behind a Blob or File proxy. */
export function blobOf(value: unknown): Blob | undefined {
  const native = Native.of(value);
  return native instanceof File ? native.blob() : native instanceof Blob ? native : undefined;
}

export const bytesOf = (value: unknown): Buffer => blobOf(value)?.bytes ?? Buffer.from(String(value));

export function createFilesystem(device: Device): Namespace {
  const documents = path.join(device.settings.dataDir, 'files');
  fs.mkdirSync(documents, { recursive: true });
  return new Namespace(device, 'Ti.Filesystem', {
    applicationDataDirectory: `file://${documents}/`,
    resourcesDirectory: RESOURCES,
    separator: '/',
    getFile: (...parts: string[]) => new File(device, parts.join('/')).proxy,
  });
}
