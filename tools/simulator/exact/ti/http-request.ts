import path from 'node:path';
import type { Device } from '../../device';
import { Native } from '../../native';
import { isDictionary } from '../../realm';
import { blobOf, bytesOf, File } from './blob';

export interface WireRequest {
  method: string;
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  body?: Buffer;
  /** Why the platform gives up while it writes the body. */
  failure?: string;
}

const FORM = 'application/x-www-form-urlencoded';
const BOUNDARY = 'TitaniumBoundary7d21';
const isNested = (value: unknown): boolean => typeof value === 'object' && value !== null && !blobOf(value);

const formEncode = (fields: [string, unknown][]): string =>
  fields.map(([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(String(value))}`).join('&');

type Encoded = Pick<WireRequest, 'failure'> & { body: Buffer; type?: string };

function multipart(device: Device, fields: [string, unknown][]): Encoded {
  let failure: string | undefined;
  const parts = fields.flatMap(([name, value], index) => {
    const blob = blobOf(value);
    const type = String(blob?.props.mimeType);
    // Android copies a Blob to a temporary file, and sends that file's name.
    const location = device.android && !(Native.of(value) instanceof File) ? undefined : blob?.location;
    const fileName = location ? path.basename(location) : `tixhr${index}.${type.split('/')[1]}`;
    const file = blob ? `; filename="${fileName}"\r\nContent-Type: ${type}` : '';
    const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n`;
    // Android promises a length in characters, and then writes UTF-8.
    if (device.android && Buffer.byteLength(head) > head.length) failure = 'exceeded content-length limit';
    return [head, value, '\r\n'];
  });
  const body = Buffer.concat([...parts, `--${BOUNDARY}--\r\n`].map(bytesOf));
  return { body, type: `multipart/form-data; boundary=${BOUNDARY}`, failure };
}

function encode(device: Device, data: unknown): Encoded {
  if (!isDictionary(data))
    return { body: bytesOf(data), type: device.android && !blobOf(data) ? FORM : undefined };
  const nested = Object.values(data).find(isNested);
  if (nested && !device.android)
    return { body: Buffer.from(JSON.stringify(nested)), type: 'application/json' };
  const fields = Object.entries(data).filter(([, value]) => value != null && !isNested(value));
  return fields.some(([, value]) => blobOf(value))
    ? multipart(device, fields)
    : { body: Buffer.from(formEncode(fields)), type: FORM };
}

function encodeUrl(device: Device, url: string, autoEncode: boolean): string {
  const [base, query] = url.split(/\?(.*)/s);
  if (query === undefined) return url;
  if (device.android) {
    return autoEncode && !/%\d\d/.test(query)
      ? `${base}?${query.replace(/[[\] ]/g, encodeURIComponent)}`
      : url;
  }
  // iOS escapes the whole query again if it cannot parse the URL.
  return /[^\x21-\x7e]|["<>[\\\]^`{|}]/.test(query) ? `${base}?${encodeURI(query)}` : url;
}

/** What each platform really puts on the wire for `send(data)`. */
export function toWire(device: Device, opened: WireRequest, data: unknown, autoEncode: boolean): WireRequest {
  const request = {
    ...opened,
    headers: { ...opened.headers },
    url: encodeUrl(device, opened.url, autoEncode),
  };
  if (data === undefined || data === null) return request;
  if (device.android && !['POST', 'PUT', 'PATCH'].includes(request.method)) {
    if (request.method === 'GET' && isDictionary(data)) {
      request.url += (request.url.includes('?') ? '&' : '?') + formEncode(Object.entries(data));
    }
    return request;
  }
  const { body, type, failure } = encode(device, data);
  if (type?.startsWith('multipart')) request.headers['content-type'] = type;
  else if (type) request.headers['content-type'] ??= type;
  return { ...request, body, failure };
}

/** The request that a platform makes by itself after a redirect. */
export function redirected(
  device: Device,
  request: WireRequest,
  status: number,
  location: string,
): WireRequest {
  const [from, to] = [new URL(request.url), new URL(location, request.url)];
  const next = { ...request, url: to.href, headers: { ...request.headers } };
  if (!device.android) return next;
  if (from.protocol === to.protocol && from.host !== to.host && device.either(true, false)) {
    delete next.headers.authorization;
  }
  return status < 307 ? { ...next, method: 'GET', body: undefined } : next;
}
