import { same, skip, type Check, type Native } from '../run/check';
import type { Probe } from '../run/probe';
import { alloy, offline } from './parts';
import { pretendServer } from './pretend-server';

const chore = (title: string): Native => alloy().createModel('chore', { title });
const onServer = (): string[] => [...pretendServer.records.values()].map(({ title }) => title).sort();

async function fetched(): Promise<Native> {
  return alloy().createCollection('chore').fetch();
}

async function startEmpty(probe: Probe, reachable: boolean): Promise<void> {
  // Loading the model comes first, or `clear` would not know of work that a crashed run has left.
  chore('');
  await offline().clear();
  pretendServer.records.clear();
  pretendServer.reachable = reachable;
  probe.afterwards(() => void offline().clear());
}

async function sendAll(): Promise<void> {
  if (!Ti.Network.online) throw skip('the outbox sends only while the phone has a network');
  pretendServer.reachable = true;
  await offline().flush();
}

export const outboxChecks: Check[] = [
  {
    title: 'The outbox keeps work while the server is out of reach',
    members: [],
    async run(probe) {
      await startEmpty(probe, false);
      const model = await chore('Sweep').save();
      await model.save({ title: 'Sweep the yard' });
      same([model.syncState, (await fetched()).pluck('title')], ['pending', ['Sweep the yard']]);
    },
  },
  {
    title: 'The outbox sends creates, edits and deletes once the server is back',
    members: [],
    async run(probe) {
      await startEmpty(probe, true);
      const [edited, deleted] = [await chore('Dust').save(), await chore('Mop').save()];
      await sendAll();
      await probe.becomes(onServer, ['Dust', 'Mop']);
      await probe.becomes(() => [typeof edited.id, edited.syncState], ['number', 'synced']);
      pretendServer.reachable = false;
      await edited.save({ title: 'Dust twice' });
      await deleted.destroy();
      await chore('Wash').save();
      await offline().flush();
      await sendAll();
      await probe.becomes(onServer, ['Dust twice', 'Wash']);
      await probe.becomes(() => offline().status().pending, 0);
      same((await fetched()).pluck('title').sort(), ['Dust twice', 'Wash']);
    },
  },
  {
    title: 'The outbox keeps work that the server refuses',
    members: [],
    async run(probe) {
      await startEmpty(probe, true);
      const model = await chore('').save();
      await sendAll();
      await probe.becomes(() => model.syncState, 'failed');
      same(
        (await offline().failed()).map(({ error }) => error?.status),
        [422],
      );
    },
  },
];
