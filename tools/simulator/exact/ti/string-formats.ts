import type { Device } from '../../device';

type Length = 'short' | 'medium' | 'long' | 'full';

const SPECIFIER = /%(?:(\d+)\$)?([-+0]*)(\d*)(?:\.(\d+))?l*(.)/g;
/** A pattern of digits such as `#,##0.00`, between two plain texts. */
const DECIMAL_PATTERN = /^([^#0,.;%']*)([#,]*[0,]*)(?:\.(0*)(#*))?([^#0,.;%']*)$/;

/** Intl knows how a locale writes money, but not which currency it has. */
const REGIONS_BY_CURRENCY: Record<string, string> = {
  EUR: 'AT BE DE ES FI FR GR IE IT NL PT',
  USD: 'US',
  GBP: 'GB',
  CAD: 'CA',
  AUD: 'AU',
  CHF: 'CH',
  MXN: 'MX',
  BRL: 'BR',
  INR: 'IN',
  JPY: 'JP',
  CNY: 'CN',
};

function convert(kind: string, value: unknown, digits?: number): string | undefined {
  const whole = (radix: number): string => Math.trunc(Number(value)).toString(radix);
  if (kind === 's' || kind === '@') return String(value).slice(0, digits);
  if (kind === 'f') return Number(value).toFixed(digits ?? 6);
  if (digits !== undefined) return undefined;
  if (kind === 'd' || kind === 'i') return whole(10);
  if (kind === 'x') return whole(16);
  return kind === 'X' ? whole(16).toUpperCase() : undefined;
}

function pad(text: string, flags: string, width: number): string {
  const signed = flags.includes('+') && /^\d/.test(text) ? `+${text}` : text;
  if (flags.includes('-')) return signed.padEnd(width);
  if (!flags.includes('0')) return signed.padStart(width);
  const sign = /^[-+]?/.exec(signed)![0];
  return sign + signed.slice(sign.length).padStart(width - sign.length, '0');
}

/** What Titanium adds to `String`. The locale's patterns are Node's, which may differ from a phone's in detail. */
export function stringFormats(device: Device): Record<string, unknown> {
  const { locale } = device.settings;
  const lacking = (what: string): never => {
    throw device.realm.error(`${what} is not simulated`);
  };
  return {
    format(pattern: string, ...values: unknown[]): string {
      let next = 0;
      return pattern.replace(SPECIFIER, (all, ...[place, flags, width, digits, kind]: string[]) => {
        if (kind === '%') return '%';
        const value = values[place ? Number(place) - 1 : next++];
        const text = convert(kind, value, digits ? Number(digits) : undefined);
        return pad(text ?? lacking(`String.format with "${all}"`), flags, Number(width));
      });
    },
    formatDate: (date: Date, dateStyle: Length = 'short') =>
      new Intl.DateTimeFormat(locale, { dateStyle }).format(date),
    formatTime: (date: Date, timeStyle: Length = 'short') =>
      new Intl.DateTimeFormat(locale, { timeStyle }).format(date),
    formatDecimal(value: number, ...rest: (string | undefined)[]): string {
      const named = /^[a-z]{2,3}([-_]\w+)*$/i.test(rest[0] ?? '') ? rest[0]!.replaceAll('_', '-') : undefined;
      const pattern = rest[1] ?? (named ? undefined : rest[0]);
      if (!pattern) return Number(value).toLocaleString(named ?? locale);
      const [, before, whole, fixed = '', optional = '', after] =
        DECIMAL_PATTERN.exec(pattern) ?? lacking(`String.formatDecimal with "${pattern}"`);
      const digits = Math.abs(value).toLocaleString(named ?? locale, {
        useGrouping: whole.includes(','),
        minimumIntegerDigits: whole.replace(/[#,]/g, '').length || 1,
        minimumFractionDigits: fixed.length,
        maximumFractionDigits: fixed.length + optional.length,
      });
      return (value < 0 ? '-' : '') + before + digits + after;
    },
    formatCurrency(value: number): string {
      const { region = '' } = new Intl.Locale(locale).maximize();
      const [currency] =
        Object.entries(REGIONS_BY_CURRENCY).find(([, regions]) => regions.split(' ').includes(region)) ??
        lacking(`String.formatCurrency in ${locale}`);
      return Number(value).toLocaleString(locale, { style: 'currency', currency });
    },
  };
}
