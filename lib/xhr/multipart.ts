import { blobOf, fileNameOf, isFile } from './files';
import { flattenFields } from './query';
import type { ArrayFormat, Dictionary, XhrRequest } from './types';

/** Android miscounts the length of a name outside ASCII, and neither platform escapes a quote. */
const PLAIN_NAME = /^[ !#-~]*$/;

const escapeName = (name: string): string => name.replace(/["\r\n]/g, encodeURIComponent);
const textBlob = (text: string): Titanium.Blob => Ti.Utils.base64decode(Ti.Utils.base64encode(text));

export function multipart(
  data: unknown,
  headers: Dictionary<string>,
  format: ArrayFormat = 'indices',
): XhrRequest['body'] {
  const fields = flattenFields(data, format, true);
  const boundary = Ti.Platform.createUUID();
  const files: [textBefore: string, blob: Titanium.Blob][] = [];
  let names = '';
  let text = '';
  for (const [name, value] of fields) {
    names += name;
    text += `--${boundary}\r\nContent-Disposition: form-data; name="${escapeName(name)}"`;
    if (isFile(value)) {
      const [blob, fileName] = [blobOf(value), fileNameOf(value)];
      const type = blob.mimeType || 'application/octet-stream';
      files.push([`${text}; filename="${escapeName(fileName)}"\r\nContent-Type: ${type}\r\n\r\n`, blob]);
      names += fileName;
      text = '\r\n';
    } else text += `\r\n\r\n${value}\r\n`;
  }
  text += `--${boundary}--\r\n`;

  // Titanium makes the body itself if there is a file, and Android then streams it from the disk.
  delete headers['content-type'];
  const byName = Object.fromEntries(fields);
  if (files.length && PLAIN_NAME.test(names) && Object.keys(byName).length === fields.length) return byName;
  headers['content-type'] = `multipart/form-data; boundary=${boundary}`;
  if (!files.length) return text;
  return [...files.flatMap(([before, blob]) => [textBlob(before), blob]), textBlob(text)].reduce(
    (body, piece) => (body.append(piece), body),
  );
}
