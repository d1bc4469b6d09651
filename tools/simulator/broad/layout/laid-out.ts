export type Props = Record<string, unknown>;

/** What layout needs of the device. */
export interface Display {
  realm: { global: Props };
  defer(callback: () => void): void;
}

/** What layout needs of a view. */
export interface LaidOut {
  apiName: string;
  props: Props;
  device: Display;
  parent?: LaidOut;
  measured: boolean;
  inside(): LaidOut[];
  rowsHeight?(most: number): number;
  hears(type: string): boolean;
  emit(type: string): void;
}
