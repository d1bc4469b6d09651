import type { Device } from '../device';

type Length = 'short' | 'medium' | 'long' | 'full';

/** What Titanium adds to `String`. The locale's patterns are Node's, which may differ from a phone's in detail. */
export function stringFormats(device: Device): Record<string, unknown> {
  const { locale } = device.settings;
  const lacking = (what: string): never => {
    throw device.realm.error(`${what} is not simulated`);
  };
  return {
    format(pattern: string, ...values: unknown[]): string {
      let next = 0;
      return pattern.replace(
        /%(?:(\d+)\$)?(?:\.(\d+))?(.)/g,
        (all, place?: string, digits?: string, kind?: string) => {
          if (kind === '%') return '%';
          const value = values[place ? Number(place) - 1 : next++];
          if (kind === 'f') return Number(value).toFixed(Number(digits ?? 6));
          if (kind === 'd' && !digits) return String(Math.trunc(Number(value)));
          return kind === 's' && !digits ? String(value) : lacking(`String.format with "${all}"`);
        },
      );
    },
    formatDate: (date: Date, dateStyle: Length = 'short') =>
      new Intl.DateTimeFormat(locale, { dateStyle }).format(date),
    formatTime: (date: Date, timeStyle: Length = 'short') =>
      new Intl.DateTimeFormat(locale, { timeStyle }).format(date),
    formatDecimal: (value: number, ...rest: unknown[]) =>
      rest.length ? lacking('String.formatDecimal with a locale or pattern') : value.toLocaleString(locale),
    formatCurrency: (value: number) =>
      locale === 'en-US'
        ? value.toLocaleString(locale, { style: 'currency', currency: 'USD' })
        : lacking(`String.formatCurrency in ${locale}`),
  };
}
