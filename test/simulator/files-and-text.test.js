const { PLATFORMS, makeProject, start } = require('../support/app');

const project = makeProject(
  {
    'assets/data/a.txt': 'shipped',
    'assets/data/more/b.txt': '',
    'i18n/en/strings.xml': `<resources>
      <string name="empty"/>
      <string name="rich"><![CDATA[<b>Bold</b> &amp;]]></string>
      <string formatted="false" name="escaped">It\\'s\\n&#8364;&#x21;</string>
      <!-- <string name="old">Gone</string> -->
    </resources>`,
  },
  false,
);

describe.each(PLATFORMS)('%s', (platform) => {
  const open = (options) => start({ project, platform, ...options });

  test('a folder of Resources can be listed and copied from, but not changed', async () => {
    const { getFile, resourcesDirectory, applicationDataDirectory } = (await open()).Ti.Filesystem;
    const folder = getFile(resourcesDirectory, 'data');
    expect([folder.exists(), folder.isDirectory(), folder.writable]).toEqual([true, true, false]);
    expect(folder.getDirectoryListing()).toEqual(['a.txt', 'more']);
    const shipped = getFile(resourcesDirectory, 'data/a.txt');
    const copy = getFile(applicationDataDirectory, 'my copy.txt');
    expect([folder.deleteDirectory(true), shipped.move(copy.nativePath)]).toEqual([false, false]);
    expect(shipped.copy(copy.nativePath)).toBe(true);
    expect(copy.read().text).toBe('shipped');
  });

  test('a file can be created, appended to and renamed', async () => {
    const { getFile, applicationDataDirectory } = (await open()).Ti.Filesystem;
    const file = getFile(applicationDataDirectory, 'a.log');
    expect([file.createFile(), file.append('one'), file.createFile()]).toEqual([true, true, false]);
    expect([file.extension(), file.rename('b.log'), file.move('absent/c.log')]).toEqual(['log', true, false]);
    expect(file.parent.getDirectoryListing()).toEqual(['b.log']);
    expect(getFile(applicationDataDirectory, 'b.log').read().text).toBe('one');
  });

  test('strings.xml may hold CDATA, escapes and comments', async () => {
    const { L } = (await open()).global;
    expect(['rich', 'escaped', 'old'].map((key) => L(key))).toEqual(['<b>Bold</b> &amp;', "It's\n€!", 'old']);
  });

  test('String formats take widths, patterns and other locales', async () => {
    const { format, formatDecimal, formatCurrency } = (await open({ locale: 'de-DE' })).global.String;
    expect(format('%02d:%04i|%-3s|%6.2f|%X|%@', 7, -5, 'a', 1.5, 255, 'b')).toBe('07:-005|a  |  1.50|FF|b');
    expect(formatDecimal(1234.5, 'en-US', '#,##0.00')).toBe('1,234.50');
    expect([formatDecimal(1234.5, 'en_US'), formatDecimal(-1.256, '00.0# m')]).toEqual([
      '1,234.5',
      '-01,26 m',
    ]);
    expect(formatCurrency(2)).toMatch(/^2,00\s€$/);
  });

  test("the system's version and the kind of build are globals", async () => {
    const { OS_VERSION_MAJOR, OS_VERSION_MINOR, ENV_DEV, ENV_PROD, Ti } = (await open()).global;
    expect(`${OS_VERSION_MAJOR}.${OS_VERSION_MINOR}`).toBe(Ti.Platform.version);
    expect([ENV_DEV, ENV_PROD]).toEqual([true, false]);
  });
});
