import fs from 'node:fs';
import path from 'node:path';
import type { Device } from '../../device';

interface Cookie {
  name: string;
  value: string;
  /** With a leading dot if subdomains get it too. */
  domain: string;
  path: string;
  secure: boolean;
  /** Absent for one that ends with the app's run. */
  expires?: number;
}

const isFor = (domain: string, host: string): boolean =>
  domain.startsWith('.') ? `.${host}`.endsWith(domain) : domain === host;

function parse(line: string, url: URL, now: number): Cookie {
  const [[name, value = ''], ...rest] = line.split(';').map((pair) => pair.trim().split(/=(.*)/s));
  const attributes = new Map(rest.map(([key, text = '']) => [key.toLowerCase(), text]));
  const expires = attributes.has('max-age')
    ? now + Number(attributes.get('max-age')) * 1000
    : Date.parse(attributes.get('expires') ?? '');
  return {
    name,
    value,
    domain: attributes.get('domain')?.toLowerCase().replace(/^\.?/, '.') ?? url.hostname,
    path: attributes.get('path') || url.pathname.replace(/[^/]*$/, ''),
    secure: attributes.has('secure'),
    expires: isNaN(expires) ? undefined : expires,
  };
}

/** The one jar that all of an app's clients share. Android holds it in memory; iOS saves cookies that have an expiry. */
class CookieJar {
  private cookies: Cookie[] = [];
  private readonly file?: string;

  constructor(private readonly device: Device) {
    if (device.android) return;
    this.file = path.join(device.settings.dataDir, 'cookies.json');
    if (fs.existsSync(this.file)) this.cookies = JSON.parse(fs.readFileSync(this.file, 'utf8')) as Cookie[];
  }

  keep(lines: string[], url: URL): void {
    for (const line of lines) {
      const cookie = parse(line, url, this.device.clock.now());
      if (!isFor(cookie.domain, url.hostname)) continue;
      const differs = (old: Cookie): boolean =>
        old.name !== cookie.name || old.domain !== cookie.domain || old.path !== cookie.path;
      this.cookies = [...this.cookies.filter(differs), cookie];
    }
    if (this.file && lines.length)
      fs.writeFileSync(this.file, JSON.stringify(this.cookies.filter(({ expires }) => expires)));
  }

  /** A Cookie header of the app's own joins the jar's on Android, and replaces them on iOS. */
  addTo(headers: Record<string, string>, url: URL): Record<string, string> {
    if (headers.cookie && !this.device.android) return headers;
    const pairs = this.cookies
      .filter(
        (cookie) =>
          isFor(cookie.domain, url.hostname) &&
          `${url.pathname}/`.startsWith(cookie.path.replace(/\/?$/, '/')) &&
          (!cookie.secure || url.protocol === 'https:') &&
          (cookie.expires ?? Infinity) > this.device.clock.now(),
      )
      .map(({ name, value }) => `${name}=${value}`);
    return pairs.length ? { ...headers, cookie: [headers.cookie ?? [], pairs].flat().join('; ') } : headers;
  }
}

const jars = new WeakMap<Device, CookieJar>();

export function cookieJarOf(device: Device): CookieJar {
  if (!jars.has(device)) jars.set(device, new CookieJar(device));
  return jars.get(device) as CookieJar;
}
