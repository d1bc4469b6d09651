import { createClient } from './client';

const client = createClient();

export const { send, get, post, put, patch, create } = client;
const remove = client.delete;
export { remove as delete };

export { AbortError, HttpError, NetworkError, ParseError, SizeError, TimeoutError, XhrError } from './errors';
export { fileNameOf, isFile } from './files';
export { mergeHeaders } from './request';
export { paramsOf, withoutParams, withQuery } from './query';
export { originOf, redact, resolveUrl } from './url';
export { stringify } from './values';
export type { Client } from './client';
export type * from './types';
