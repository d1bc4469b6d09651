import type { RouteData, Ui, Window, WindowSettings } from './types';

export type Host = Titanium.UI.NavigationWindow | Titanium.UI.Tab;

/** One place on the stack. */
export interface Frame {
  route?: RouteData;
  window?: Window;
  /** What `show` has put into the window. */
  content: Ui[];
  /** Cleans up the view that it shows. */
  dispose?(): void;
  /** Set once it is on the stack. */
  stopWatching?(): void;
  wasOpen?: boolean;
}

const CARRIED = ['title', 'titleid', 'backgroundColor', 'layout', 'leftNavButton', 'rightNavButton'] as const;

/** The open windows, kept true whoever closes them. */
export class Windows {
  frames: Frame[] = [];

  constructor(
    private readonly host: Host | undefined,
    private readonly onClosed: () => void,
  ) {}

  get top(): Frame | undefined {
    return this.frames[this.frames.length - 1];
  }

  /** The frame that shows a route already, the empty first one, or a new one that is not on the stack yet. */
  frameFor({ controller, action }: Partial<RouteData> = {}): Frame {
    // The user may have gone back, with the `close` event still to come.
    for (const frame of this.frames)
      if (frame.wasOpen && (frame.window as Window & { closed?: boolean }).closed) this.forget(frame);
    const open = this.frames.find(
      ({ route }) => !route || (route.controller === controller && route.action === action),
    );
    return open ?? { content: [], window: this.frames.length ? undefined : (this.host?.window ?? undefined) };
  }

  windowOf(frame: Frame): Window {
    return (frame.window ??= Ti.UI.createWindow({}));
  }

  private open(frame: Frame): void {
    const { host } = this;
    const window = this.windowOf(frame);
    const [onOpen, onClose] = [(): unknown => (frame.wasOpen = true), (): void => this.forget(frame)];
    window.addEventListener('open', onOpen);
    window.addEventListener('close', onClose);
    frame.stopWatching = () => {
      window.removeEventListener('open', onOpen);
      window.removeEventListener('close', onClose);
    };
    const isFirst = this.frames.push(frame) === 1;
    if (!host) {
      if (isFirst) window.exitOnClose ??= true;
      window.open();
    } else if (isFirst) host.window ??= window;
    else if ('openWindow' in host && host.openWindow) host.openWindow(window, { animated: true });
    else (host as Titanium.UI.Tab).open(window, { animated: true });
  }

  private forget(frame: Frame): void {
    if (!this.frames.includes(frame)) return;
    this.closeFrom(this.frames.indexOf(frame) + 1);
    this.frames = this.frames.filter((other) => other !== frame);
    frame.stopWatching?.();
    frame.dispose?.();
    this.onClosed();
  }

  /** Only the top window's closing is animated, so the others go first. */
  closeFrom(index: number): void {
    const { host } = this;
    const closing = this.frames.slice(index);
    this.frames = this.frames.slice(0, index);
    for (const frame of closing) {
      const [window, options] = [this.windowOf(frame), { animated: frame === closing[closing.length - 1] }];
      frame.stopWatching?.();
      // The view's own `close` listeners must still be there to hear it.
      const onClose = (): void => {
        window.removeEventListener('close', onClose);
        frame.dispose?.();
      };
      if (frame.wasOpen) window.addEventListener('close', onClose);
      else frame.dispose?.();
      if (!host) window.close(options);
      else if ('closeWindow' in host && host.closeWindow) host.closeWindow(window, options);
      else (host as Titanium.UI.Tab).close(window, options);
    }
  }

  /** Puts a view into a frame, and the frame on the stack if it is new. */
  show(frame: Frame, ui: Ui | undefined, settings?: WindowSettings): Window {
    const own = ui?.apiName === 'Ti.UI.Window' ? (ui as Window) : undefined;
    frame.window ??= own;
    const window = this.windowOf(frame);
    for (const view of frame.content) window.remove(view);
    // A window that is open cannot be swapped for the view's own, so it takes over that one's content.
    frame.content = own ? [...own.children] : ui ? [ui] : [];
    if (own && own !== window) {
      for (const name of CARRIED) if (own[name] !== undefined) Object.assign(window, { [name]: own[name] });
      for (const view of frame.content) own.remove(view);
    }
    if (own !== window && frame.content.length) window.add(frame.content);
    if (settings) window.applyProperties(settings);
    if (!frame.stopWatching) this.open(frame);
    return window;
  }
}
