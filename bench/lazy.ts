import { countTarget, median, printTable, startApp, target, time } from './measure';

const BACKBONES = ['0.9.2', '1.1.2', '1.3.3', '1.4.0', '1.6.0'];
const ROWS = 20_000;
const [WARM_UP, TIMED] = [2, 7];

/** Binds a filled collection. Alloy's binding draws one when it hears `reset`. */
async function compare(
  backbone: string,
  kind: string,
): Promise<{ own: number; alloy: number; sent: number }> {
  const app = await startApp({ config: { backbone } });
  const [own, alloy] = ['nitinol', 'alloy'].map((name) => app.Alloy.createController(`${name}-${kind}`));
  const records = Array.from({ length: ROWS }, (_, id) => ({ id, title: `Row ${id}` }));
  for (const controller of [own, alloy]) await controller.getView().open();
  own.widget.setCollection(null);
  for (const { rows } of [own, alloy]) rows.reset(records, { silent: true });
  const times: [number[], number[]] = [[], []];
  let sent = 0;
  for (let round = -WARM_UP; round < TIMED; round++) {
    app.resetCalls();
    const ownTime = await time(() => own.widget.setCollection(own.rows, { lazy: true }));
    sent = app.calls().rowsSent;
    const alloyTime = await time(() => alloy.rows.trigger('reset', alloy.rows));
    if (app.calls().rowsSent - sent !== ROWS) throw new Error("Alloy's binding did not draw every row.");
    if (round >= 0) [ownTime, alloyTime].forEach((ms, index) => times[index].push(ms));
  }
  await app.close();
  return { own: median(times[0]), alloy: median(times[1]), sent };
}

export async function benchLazy(): Promise<void> {
  const results = [];
  for (const kind of ['table', 'list'])
    for (const backbone of BACKBONES) results.push({ kind, backbone, ...(await compare(backbone, kind)) });
  printTable('Binding a filled collection of 20,000', [
    ['widget', 'Backbone', 'lazy: rows sent', 'ms', 'Alloy: ms'],
    ...results.map(({ kind, backbone, sent, own, alloy }) => [kind, backbone, sent, own, alloy]),
  ]);
  countTarget('rows sent, worst case', Math.max(...results.map(({ sent }) => sent)), 100);
  target(
    "time as a share of Alloy's, worst case",
    Math.max(...results.map(({ own, alloy }) => own / alloy)),
    'at most',
    0.2,
  );
}
