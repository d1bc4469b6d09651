import type { Snapshot } from '../protocol';
import { useAssetsOf } from './assets';
import { drawAll } from './draw';
import { sendGestures } from './gestures';
import { listen, send } from './link';

const element = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;
let shownLaunch = 0;
let shownSettings: Snapshot['settings'] | undefined;

function list(id: string, lines: string[]): void {
  element(id).replaceChildren(
    ...lines.map((line) =>
      Object.assign(document.createElement('li'), {
        textContent: line.replace(/https?:\/\/[^/]+/, ''),
        title: line,
      }),
    ),
  );
}

/** Only what has changed, so that a snapshot already on its way cannot undo a click. */
function showSettings(settings: Snapshot['settings']): void {
  if (settings.platform !== shownSettings?.platform) element(settings.platform).checked = true;
  for (const name of ['dark', 'online'] as const)
    if (settings[name] !== shownSettings?.[name]) element(name).checked = settings[name];
  shownSettings = settings;
}

function show({
  settings,
  starting,
  launch,
  screen,
  faults,
  requests,
  outbox,
  rowsSent,
  unsimulated,
}: Snapshot): void {
  element('phone').className = `${settings.platform} ${settings.dark ? 'dark' : 'light'}`;
  showSettings(settings);
  element('signal').textContent = settings.online ? 'Wi-Fi' : 'No network';
  element('notice').textContent = starting
    ? 'Compiling and starting…'
    : screen.length || faults.length
      ? ''
      : 'The app has no open window.';
  element('faults').textContent = faults.join('\n\n');
  element('rows').textContent = String(rowsSent);
  list('outbox', outbox);
  list('requests', requests.reverse());
  list('unsimulated', unsimulated);
  useAssetsOf(launch, settings.online);
  if (launch !== shownLaunch) drawAll(element('screen'), []);
  shownLaunch = launch;
  drawAll(element('screen'), screen);
}

for (const platform of ['android', 'ios'] as const)
  element(platform).onchange = () => send({ kind: 'set', settings: { platform } });
for (const name of ['dark', 'online'])
  element(name).onchange = () => send({ kind: 'set', settings: { [name]: element(name).checked } });
element('restart').onclick = () => send({ kind: 'restart' });
sendGestures(element('screen'));
listen(
  show,
  () => (element('notice').textContent = 'The preview has stopped. Start it again, and reload this page.'),
);
