import fs from 'node:fs';
import path from 'node:path';
import { launch, type App } from '../simulator';
import { Native } from '../simulator/native';
import { Input } from '../simulator/exact/ui/view';
import { Assets } from './assets';
import { draw, nodeAt } from './drawing';
import type { Command, Gesture, Settings, Snapshot } from './protocol';
import { readSetup } from './setup';

export interface SessionOptions {
  project: string;
  dataDir: string;
  platform: Settings['platform'];
  properties?: Record<string, unknown>;
  /** Default: true. */
  online?: boolean;
  /** A file that exports more options for `launch`, such as `modules` and `beforeStart`. */
  setup?: string;
}

interface Work {
  action: string;
  model: string;
  id: unknown;
  error: { message: string } | null;
}

const SHOWN_REQUESTS = 50;

/** A query may hold a key, so only the values that tell pages apart are shown. */
const masked = (url: string): string =>
  url
    .replace(/\/\/[^/]*@/, '//')
    .replace(/([?&])([^=&]*)=[^&]*/g, (pair, mark, name) =>
      /^(page|per_page|search|status|rest_route)$/.test(name) ? pair : `${mark}${name}=…`,
    );

/** The one running app, across restarts. */
export class Session {
  private readonly settings: Settings;
  private app?: App;
  assets?: Assets;
  private faults: string[] = [];
  private launches = 0;
  private restarts = 0;
  private queue = Promise.resolve();
  private closed = false;

  constructor(private readonly options: SessionOptions) {
    this.settings = { platform: options.platform, dark: false, online: options.online ?? true };
  }

  /** One thing at a time, as for a user. */
  private inTurn(step: () => Promise<void>): Promise<void> {
    return (this.queue = this.queue.then(step).catch((error: Error) => void this.faults.push(error.message)));
  }

  private async stop(): Promise<void> {
    const { app } = this;
    this.app = this.assets = undefined;
    app?.kill();
    app?.takeFaults();
    await app?.close();
  }

  restart(): Promise<void> {
    this.restarts++;
    return this.inTurn(async () => {
      try {
        await this.stop();
        if (this.restarts > 1 || this.closed) return;
        this.faults = [];
        const { setup, properties, ...options } = this.options;
        const own = setup ? readSetup(setup) : {};
        this.app = await launch({
          ...own,
          ...options,
          properties: { ...own.properties, ...properties },
          ...this.settings,
        });
        this.assets = new Assets((Native.of(this.app.Ti) as Native).device);
        this.launches++;
      } finally {
        this.restarts--;
      }
    });
  }

  close(): Promise<void> {
    this.closed = true;
    return this.inTurn(() => this.stop());
  }

  handle(command: Command): Promise<void> {
    if (command.kind === 'restart') return this.restart();
    if (command.kind !== 'set')
      return this.inTurn(
        async () =>
          this.app && (command.kind === 'back' ? this.app.back() : perform(this.app, command as Gesture)),
      );
    const { settings } = this;
    const { platform = settings.platform, dark = settings.dark, online = settings.online } = command.settings;
    const switches = platform !== settings.platform;
    Object.assign(settings, {
      platform: platform === 'ios' ? 'ios' : 'android',
      dark: Boolean(dark),
      online: Boolean(online),
    });
    if (switches) return this.restart();
    return this.inTurn(async () => {
      this.app?.setOnline(settings.online);
      this.app?.setDark(settings.dark);
    });
  }

  private async outbox(app: App): Promise<string[]> {
    // Asking would load the part into an app that does not use it.
    if (!fs.existsSync(path.join(app.dataDir, 'databases/nitinol_offline.sqlite'))) return [];
    const offline = app.require('/nitinol/offline');
    const [pending, failed]: Work[][] = await Promise.all([offline.pending(), offline.failed()]);
    const line = ({ action, model, id }: Work): string =>
      `${action} ${model} ${String(id).replace(/^local-.*/, '(new)')}`;
    return [...pending.map(line), ...failed.map((work) => `${line(work)}: failed, ${work.error?.message}`)];
  }

  async snapshot(): Promise<Snapshot> {
    const { app, assets } = this;
    const seen: Pick<Snapshot, 'screen' | 'requests' | 'outbox' | 'rowsSent' | 'unsimulated'> = {
      screen: [],
      requests: [],
      outbox: [],
      unsimulated: [],
      rowsSent: 0,
    };
    try {
      if (app && assets) {
        this.faults.push(...app.takeFaults().map(({ message }) => message));
        seen.screen = app.screen().map((node) => draw(node, assets));
        seen.requests = app.requests
          .slice(-SHOWN_REQUESTS)
          .map(
            ({ method, url, status }) =>
              `${status === 0 ? 'failed' : (status ?? '…')} ${method} ${masked(url)}`,
          );
        seen.unsimulated = app.unsimulated();
        seen.rowsSent = app.calls().rowsSent;
        seen.outbox = await this.outbox(app);
      }
    } catch (error) {
      this.faults.push((error as Error).message);
    }
    this.faults = [...new Set(this.faults)].slice(-5);
    return {
      ...seen,
      settings: this.settings,
      starting: this.restarts > 0,
      launch: this.launches,
      faults: this.faults,
    };
  }
}

/** The value of a date or time input, in the local zone. */
function dateOf(value: string): Date {
  if (!value.includes('-')) return new Date(`${new Date().toDateString()} ${value}`);
  return new Date(value.includes('T') ? value : `${value}T00:00`);
}

async function perform(app: App, gesture: Gesture): Promise<void> {
  const node = nodeAt(app.screen(), gesture);
  const { kind, value = '' } = gesture;
  if (!node) return;
  if (kind === 'type' || kind === 'submit')
    return app.type(node, String(value), { submit: kind === 'submit' });
  if (kind === 'blur') return node.view instanceof Input ? node.view.$blur() : undefined;
  if (kind === 'scroll') return app.scroll(Number(value), node);
  if (kind === 'drag') return app.drag(node, Number(value));
  if (kind === 'slide') return app.slide(Number(value), node);
  if (kind === 'swipePage') return app.swipePage(Number(value), node);
  if (kind === 'openDrawer') return app.openDrawer(value === 'right' ? 'right' : 'left', node);
  if (kind === 'pickDate') return value ? app.pick(dateOf(String(value)), node) : undefined;
  if (kind === 'swipeAction') return app.swipeAction(node, String(value));
  if (kind === 'pull') return node.props.refreshControl ? app.pull(node) : undefined;
  if (kind === 'tap' || kind === 'longPress' || kind === 'swipeDelete') return app[kind](node);
}
