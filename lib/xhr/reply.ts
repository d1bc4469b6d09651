export type Dictionary<T = unknown> = Record<string, T>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as JSON.parse
export interface XhrResponse<T = any> {
  /** The HTTP status. */
  status: number;
  /** By lower-case name. */
  headers: Dictionary<string>;
  /** Empty for `responseType: 'blob'`. */
  text: string;
  /** The parsed JSON, the Blob, or the text. Null for an empty body. */
  data: T;
  /** The URL of the last request, after redirects. */
  url: string;
  /** The method of the last request, after redirects. */
  method: string;
  /** The status of each redirect that was followed. */
  redirects: number[];
}
