const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { startPreview } = require('../../dist/tools/preview');
const { PLATFORMS, makeProject } = require('../support/app');
const { describeWithChromium, launchChromium } = require('../support/chromium');
const { afterTest, tempDir } = require('../support/cleanup');
const { BIN, nitinol } = require('../support/cli');
const { fontNamed } = require('../support/font');
const { writeFiles } = require('../support/project');

const FILES = {
  'assets/semantic.colors.json': JSON.stringify({ ink: { light: '#ff0000', dark: '#800000ff' } }),
  'assets/fonts/file-name.ttf': fontNamed('InnerName'),
  'assets/fonts/damaged.ttf': 'x',
  'assets/tab.svg': '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle r="2"/></svg>',
  'views/index.xml': `<Alloy><TabGroup><Tab title="Home" icon="/tab.svg"><Window layout="vertical">
    <Label id="said" color="ink"/>
    <Label id="byFile" text="By file"/><Label id="byName" text="By name"/>
    <ScrollView layout="horizontal" scrollType="horizontal" height="30">
      <Label width="300" text="Near"/><Label width="300" text="Far"/>
    </ScrollView>
    <ScrollableView height="60" onScrollend="say"><View><Label text="First"/></View><View><Label text="Second"/></View></ScrollableView>
    <Slider min="0" max="10" onChange="say"/>
    <Switch title="Sound" value="false" onChange="say"/>
    <OptionBar onClick="say"><Labels><Label>Day</Label><Label>Week</Label></Labels></OptionBar>
    <Picker onChange="say"><Column><Row title="Tea"/><Row title="Milk"/></Column></Picker>
    <Picker type="Ti.UI.PICKER_TYPE_DATE" onChange="say"/>
    <WebView id="web" height="60"/>
    <Button title="Crash" onClick="crash"/>
  </Window></Tab></TabGroup></Alloy>`,
  'controllers/index.js': `function crash() {
      throw new Error('Broken');
    }
    function say(e) {
      const value = e.value instanceof Date ? e.value.getDate() : e.value;
      $.said.text = 'Heard ' + [e.currentPage, e.index, e.selectedValue, value].join('');
    }
    $.said.text = (Ti.Network.online ? 'Online' : 'Offline') + (Ti.App.Properties.getString('from') || '');
    $.byFile.font = { fontFamily: 'File-Name' };
    $.byName.font = { fontFamily: 'InnerName' };
    $.web.html = '<p>Quiet</p><script>document.body.textContent = "Ran"</script>';
    $.index.open();`,
};
const project = makeProject(FILES, false);

test.each([
  ['missing.js', undefined, 'does not exist'],
  ['number.js', 'module.exports = 1', 'must export an object'],
  ['broken.js', 'throw new Error("No")', 'failed: Error: No'],
  ['platform.js', 'exports.platform = "ios"', 'cannot set "platform"'],
])('the set-up file %s is refused', async (name, content, message) => {
  if (content) writeFiles(project, { [name]: content });
  expect(await nitinol(project, 'preview', '--offline', '--setup', name)).toEqual({
    code: 1,
    output: expect.stringContaining(message),
  });
});

describeWithChromium('in Chromium', () => {
  let browser, page, fonts;
  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser?.close());

  async function open(options) {
    const preview = await startPreview({ project, ...options });
    afterTest(preview.close);
    await visit(preview.url);
  }

  async function visit(url) {
    page = await browser.newPage({ viewport: { width: 1000, height: 900 } });
    afterTest(() => page.close());
    fonts = {};
    page.on('response', (response) => {
      const { pathname, searchParams } = new URL(response.url());
      if (pathname === '/font') fonts[searchParams.get('name')] = response.status();
    });
    await page.goto(url);
  }

  const text = (wanted) => page.locator('#phone').getByText(wanted, { exact: true });
  const style = (locator, name) =>
    locator.evaluate(
      (element, key) => element.ownerDocument.defaultView.getComputedStyle(element)[key],
      name,
    );

  async function drag(locator, from, by) {
    const { x, y, height } = await locator.boundingBox();
    await page.mouse.move(x + from, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + from + by, y + height / 2, { steps: 3 });
    await page.mouse.up();
  }

  test.each([
    ['android', { 'File-Name': 200, InnerName: 404 }],
    ['ios', { 'File-Name': 404, InnerName: 200 }],
  ])('on %s it finds fonts, colours and icons, and scrolls sideways', async (platform, served) => {
    await open({ platform });
    expect(await style(text('Online'), 'color')).toBe('rgb(255, 0, 0)');
    await page.getByLabel('Dark').check();
    await page.locator('#phone.dark').waitFor();
    expect(await style(text('Online'), 'color')).toBe('rgba(0, 0, 255, 0.5)');
    expect(await style(page.locator('.Tab .icon'), 'maskImage')).toContain('tab.svg');
    expect(fonts).toEqual(served);
    const before = await text('Far').boundingBox();
    expect(before.y).toBe((await text('Near').boundingBox()).y);
    await drag(page.locator('.ScrollView'), 200, -100);
    expect((await text('Far').boundingBox()).x).toBe(before.x - 100);
  });

  test('controls send their events, and a WebView runs no script', async () => {
    await open();
    for (const [act, heard] of [
      [() => drag(page.locator('.ScrollableView'), 300, -200), '1'],
      [() => page.locator('.Slider').fill('7'), '7'],
      [() => page.getByLabel('Sound').click(), 'true'],
      [() => text('Day').click(), '0'],
      [() => text('Milk').click(), 'Milk'],
      [() => page.locator('.DatePicker').fill('2020-03-14'), '14'],
    ]) {
      await act();
      await text(`Heard ${heard}`).waitFor();
    }
    expect(await page.frameLocator('.WebView').locator('body').innerText()).toBe('Quiet');
  });

  test("a fitted view widens for a child that fills, and images come by density or from a label's picture", async () => {
    const files = {
      'assets/logo@2x.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="80"/>',
      'views/index.xml': `<Alloy><Window layout="vertical">
        <View width="Ti.UI.SIZE" height="20" left="30" right="30"><Label text="Wide" width="Ti.UI.FILL"/></View>
        <ImageView image="/logo.svg"/><ImageView id="star"/>
      </Window></Alloy>`,
      'controllers/index.js': "$.star.image = Ti.UI.createLabel({ text: '*' }).toImage(); $.index.open();",
    };
    await open({ project: makeProject(files, false), platform: 'ios' });
    expect((await text('Wide').boundingBox()).width).toBe(330);
    await page.locator('img').evaluate((image) => image.decode());
    expect((await page.locator('img').boundingBox()).width).toBe(40);
    expect(await page.locator('.ImageView .icon').getAttribute('data-glyph')).toBe('*');
  });

  test.each(PLATFORMS)("on %s a path shows a file of the app's data, and no other", async (platform) => {
    const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="10"/>`;
    const outside = tempDir();
    writeFiles(outside, { 'other.svg': svg(50) });
    const files = {
      'views/index.xml': `<Alloy><Window layout="vertical">
        <ImageView id="own"/><ImageView image="file://${outside}/other.svg"/><ImageView id="missing"/>
        <Button onClick="widen">Widen</Button>
      </Window></Alloy>`,
      'controllers/index.js': `const file = Ti.Filesystem.getFile(Ti.Filesystem.applicationDataDirectory, 'my photo é.svg');
        file.write('${svg(30)}');
        $.own.image = file.nativePath;
        $.missing.image = file.nativePath + '/gone.png';
        function widen() { file.write('${svg(120)}'); }
        $.index.open();`,
    };
    await open({ project: makeProject(files, false), platform });
    const widths = () =>
      page.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth));
    const drawn = (width) =>
      page.waitForFunction((wanted) => globalThis.document.images[0]?.naturalWidth === wanted, width);
    await drawn(30);
    await text('Widen').click();
    await drawn(120);
    expect(await widths()).toEqual([120, 0, 0]);
  });

  test('a drawer is pulled in from the edge, and closed by a press beside it', async () => {
    const drawer = `<Alloy><Window><DrawerLayout ns="Ti.UI.Android">
      <LeftView><View><Label text="Links"/></View></LeftView><CenterView><View/></CenterView>
    </DrawerLayout></Window></Alloy>`;
    await open({ project: makeProject({ 'views/index.xml': drawer }, false) });
    await drag(page.locator('.DrawerLayout'), 10, 150);
    await text('Links').waitFor();
    await page.getByLabel('Close the drawer').click({ position: { x: 350, y: 100 } });
    await text('Links').waitFor({ state: 'detached' });
    expect(await page.locator('#faults').textContent()).toBe('');
  });

  test('it starts offline with a set-up file, and reads that again when it is saved', async () => {
    const save = (from) =>
      writeFiles(project, {
        'setup.js': `exports.beforeStart = (app) => app.Ti.App.Properties.setString('from', '${from}');`,
      });
    save(' at first');
    const child = spawn(process.execPath, [BIN, 'preview', '--offline', '--setup', 'setup.js'], {
      cwd: project,
    });
    afterTest(() => child.kill() && once(child, 'exit'));
    let output = '';
    while (!output.includes('Ctrl+C')) output += (await once(child.stdout, 'data'))[0];
    await visit(/http\S+/.exec(output)[0]);
    await text('Offline at first').waitFor();
    save(' later');
    await text('Offline later').waitFor();
    expect(await page.getByLabel('Network').isChecked()).toBe(false);
  });

  test('it lists what the app used that is not simulated', async () => {
    writeFiles(project, { 'buzz.js': 'exports.beforeStart = (app) => app.Ti.Media.vibrate();' });
    await open({ setup: `${project}/buzz.js` });
    await page.locator('#unsimulated').getByText('Ti.Media.vibrate').waitFor();
    expect(await page.locator('#unsimulated li').count()).toBe(1);
  });

  test("an error names the app's own file and line", async () => {
    await open();
    await text('Crash').click();
    const fault = await page.locator('#faults', { hasText: 'Broken' }).textContent();
    expect(fault).toContain('app/controllers/index.js:2');
    expect(fault).not.toContain('simulator');
  });
});
