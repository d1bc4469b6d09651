import type { Attributes, Model, Options } from '../backbone/types';
import { fileNameOf, isFile } from '../xhr';
import { toFields } from './attributes';

export interface UploadOptions extends Options {
  /** With an extension. Default: the file's own name, or one made from the Blob's type. */
  filename?: string;
}

/** Header values must be ASCII, and WordPress reads only the plain `filename`. */
const safeName = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[^\w.-]+/g, '-')
    .replace(/^[.-]*(?=\.\w+$)/, 'upload');

/** Creates a media record from a Blob or File, with this model's attributes. */
export function upload(
  this: Model,
  file: Titanium.Blob | Titanium.Filesystem.File,
  attributes: Attributes = {},
  options: UploadOptions = {},
): Promise<Model> {
  if (!isFile(file)) return Promise.reject(new TypeError('wordpress: upload takes a Blob or a File'));
  if (!this.isNew()) return Promise.reject(new TypeError('wordpress: upload needs a new model'));
  const name = options.filename ?? fileNameOf(file);
  return this.save(attributes, {
    timeout: 120_000,
    ...options,
    data: file,
    urlparams: toFields({ ...this.attributes, ...attributes }),
    headers: { 'content-disposition': `attachment; filename="${safeName(name)}"`, ...options.headers },
  });
}
