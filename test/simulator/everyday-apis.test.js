const { PLATFORMS, makeProject, start } = require('../support/app');

const project = makeProject(
  {
    'views/index.xml': `<Alloy><Window>
      <Menu platform="android"><MenuItem title="Add" onClick="add"/></Menu>
      <Button platform="ios" title="Add" systemButton="Ti.UI.iOS.SystemButton.ADD" onClick="add"/>
      <Picker><PickerColumn><PickerRow title="One"/></PickerColumn></Picker>
      <Label id="label"/>
    </Window></Alloy>`,
    'controllers/index.js': `function add() {
        $.label.text = String.format('%2$s: %1$.2f%%', 1.5, Ti.Media.volume);
        if (OS_ANDROID) Ti.UI.createNotification({ message: 'Added' }).show();
      }
      Ti.Media.volume++;
      $.index.open();`,
  },
  false,
);
const beforeStart = (app) => (app.Ti.Media = { volume: 1 });

test.each(PLATFORMS)('a menu, a picker, formats, a toast and a stand-in work on %s', async (platform) => {
  const app = await start({ project, platform, beforeStart });
  await app.tap('Add');
  expect(app.text()).toContain('2: 1.50%');
  expect(app.logs.some(({ message }) => message === 'Toast: Added')).toBe(platform === 'android');
  expect(app.global.String.formatCurrency(1234.5)).toBe('$1,234.50');
  expect(() => app.global.String.format('%q', 1)).toThrow('String.format with "%q" is not simulated');
});

test('an unknown option is an error', async () => {
  await expect(start({ project, offline: true })).rejects.toThrow('no option "offline"');
});
