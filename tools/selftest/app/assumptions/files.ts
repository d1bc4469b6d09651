import { checksOf, same, type Check, type Native } from '../run/check';
import type { Probe } from '../run/probe';

const check = checksOf('Ti.Filesystem.File');

/** Four bytes that are not UTF-8, with a zero among them. */
export const BYTES = 'AP8QgA==';

export function scratchFile(probe: Probe, name: string, content?: unknown): Native {
  const file: Native = Ti.Filesystem.getFile(Ti.Filesystem.applicationDataDirectory, name);
  probe.afterwards(() => file.exists() && file.deleteFile());
  if (content !== undefined) file.write(content);
  return file;
}

export const fileChecks: Check[] = [
  check('isFile', 'Neither a missing file nor a folder counts as a file', (probe) => {
    const folder = Ti.Filesystem.getFile(Ti.Filesystem.applicationDataDirectory);
    const files = [scratchFile(probe, 'absent.txt'), folder, scratchFile(probe, 'a.txt', 'a')];
    same(
      files.map((file) => file.isFile()),
      [false, false, true],
    );
  }),
  check('read Ti.Blob.length', 'A missing file is read as nothing, or as no bytes', (probe) =>
    same(scratchFile(probe, 'absent.txt').read()?.length ?? 0, 0),
  ),
  check('Ti.Blob.file Ti.Blob.name', 'Only a Blob from a file has a file, and none has a name', (probe) => {
    const [read, made] = [scratchFile(probe, 'a.txt', 'a').read(), Ti.Utils.base64encode('a')];
    same([read.file?.name, made.file ?? null, read.name ?? null], ['a.txt', null, null]);
  }),
  check('Ti.Blob.append Ti.Utils.base64decode', 'A decoded Blob grows in place', (probe) => {
    const whole = Ti.Utils.base64decode(Ti.Utils.base64encode('é'));
    const part = scratchFile(probe, 'a.txt', 'abc').read();
    whole.append(part);
    same([whole.length, Ti.Utils.base64encode(whole).text, part.length], [5, 'w6lhYmM=', 3]);
  }),
  check('Ti.Proxy.getTime', 'A Blob does not pass for a Date', () =>
    same(typeof (Ti.Utils.base64encode('a') as Native).getTime, 'undefined'),
  ),
  check('Ti.Proxy.apiName', 'A file and a Blob say what they are', (probe) => {
    const file = scratchFile(probe, 'a.txt', 'a');
    same([file.apiName, file.read().apiName], ['Ti.Filesystem.File', 'Ti.Blob']);
  }),
  check(
    'read name Ti.Blob.length Ti.Blob.text',
    'A file is read as UTF-8, and measured in bytes',
    (probe) => {
      const file = scratchFile(probe, 'greeting.txt', 'Grüße');
      const blob = file.read();
      same([file.name, blob.text, blob.length], ['greeting.txt', 'Grüße', 7]);
    },
  ),
  check('Ti.Blob.mimeType', "A file's Blob takes its type from the name", (probe) =>
    same(scratchFile(probe, 'a.txt', 'a').read().mimeType, 'text/plain'),
  ),
  check('Ti.Utils.base64encode Ti.Blob.text', 'Base64 keeps any bytes, and breaks no line', (probe) => {
    const file = scratchFile(probe, 'bytes.bin', Ti.Utils.base64decode(BYTES));
    same(Ti.Utils.base64encode(file.read()).text, BYTES);
    same(Ti.Utils.base64encode('é'.repeat(60)).text, 'w6nDqcOp'.repeat(20));
  }),
];
