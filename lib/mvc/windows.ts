import { childrenOf, takeOver } from './content';
import { watch } from './lifecycle';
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
  /** False before its `open` event, and while Android has destroyed its activity. */
  isOpen?: boolean;
  hadFocus?: boolean;
}

/** The open windows, kept true whoever closes them. */
export class Windows {
  frames: Frame[] = [];
  private focused?: Frame;
  /** The latest navigation, for as long as the window that it uses may turn out to be closing. */
  private unconfirmed?: { frame: Frame; retry?(): void };

  constructor(
    private readonly host: Host | undefined,
    private readonly onTopClosed: () => void,
  ) {}

  get top(): Frame | undefined {
    return this.frames[this.frames.length - 1];
  }

  /** The frame that shows a route already, the empty first one, or a new one that is not on the stack yet. */
  frameFor({ controller, action }: Partial<RouteData> = {}): Frame {
    const open = this.frames.find(
      ({ route }) => !route || (route.controller === controller && route.action === action),
    );
    return open ?? { content: [], window: this.frames.length ? undefined : (this.host?.window ?? undefined) };
  }

  windowOf(frame: Frame): Window {
    return (frame.window ??= Ti.UI.createWindow({}));
  }

  /** After Back, the window below has the focus well before Android fires `close`. */
  dropLeft(): void {
    if (!this.focused) return;
    for (const frame of this.frames.slice(this.frames.indexOf(this.focused) + 1).reverse()) {
      if (!frame.hadFocus || !this.frames.includes(frame)) continue;
      this.close(frame, true);
      this.drop(frame);
    }
  }

  /**
   * Notes that a navigation uses this frame. Nothing tells that a window has begun to close, so the navigation
   * stands only once the window is seen with the focus. If it closes first, `retry` runs.
   */
  navigateIn(frame: Frame | undefined, retry?: () => void): void {
    const navigation = (this.unconfirmed = frame?.stopWatching && { frame, retry });
    if (!navigation || this.focused !== frame) return;
    // A `blur` may be on its way.
    setTimeout(() => this.unconfirmed === navigation && this.settle(), 0);
  }

  private settle(): void {
    const { unconfirmed, focused } = this;
    // While another window is in front, the stack itself may be closing.
    if (!unconfirmed || focused !== this.top) return;
    this.unconfirmed = undefined;
    if (!this.frames.includes(unconfirmed.frame)) unconfirmed.retry?.();
  }

  private open(frame: Frame): void {
    const { host } = this;
    const window = this.windowOf(frame);
    frame.stopWatching = watch(window, {
      open: () => (frame.isOpen = true),
      suspend: () => (frame.isOpen = false),
      focus: () => {
        frame.hadFocus = true;
        this.focused = frame;
        this.settle();
      },
      blur: () => {
        if (this.focused === frame) this.focused = undefined;
      },
      close: () => {
        frame.stopWatching?.();
        frame.dispose?.();
        this.drop(frame);
      },
    });
    const isFirst = this.frames.push(frame) === 1;
    if (!host) {
      if (isFirst) window.exitOnClose ??= true;
      window.open();
    } else if (isFirst) host.window ??= window;
    else if (host.apiName === 'Ti.UI.Tab') (host as Titanium.UI.Tab).open(window, { animated: true });
    else (host as Titanium.UI.NavigationWindow).openWindow(window, { animated: true });
  }

  /** Takes off the stack a window that someone else has closed. Those that were opened over it stay. */
  private drop(frame: Frame): void {
    const wasTop = frame === this.top;
    this.frames = this.frames.filter((other) => other !== frame);
    if (this.focused === frame) this.focused = undefined;
    if (this.host && !this.top) this.unconfirmed = undefined;
    if (this.unconfirmed?.frame === frame) this.settle();
    else if (wasTop) this.onTopClosed();
  }

  /** A window closes itself in any host, whereas `tab.close` on Android would close the tab's first window. */
  private close(frame: Frame, animated: boolean): void {
    const window = this.windowOf(frame);
    // The promise is rejected if the window is closing already.
    const close = (): void => void Promise.resolve(window.close({ animated })).catch(() => {});
    const dispose = (): void => frame.dispose?.();
    frame.stopWatching?.();
    const stop = watch(window, {
      // A window that is not open may ignore `close()`, and then appear.
      open: close,
      // The view's own `close` listeners must still be there to hear it.
      close: () => (stop(), dispose()),
    });
    if (frame.isOpen) close();
    else dispose();
  }

  /** Only the top window's closing is animated, so the others go first. */
  closeFrom(index: number): void {
    const closing = this.frames.slice(index);
    this.frames = this.frames.slice(0, index);
    this.unconfirmed = undefined;
    if (this.focused && closing.includes(this.focused)) this.focused = undefined;
    for (const frame of closing) this.close(frame, frame === closing[closing.length - 1]);
  }

  /** Puts a view into a frame, and the frame on the stack if it is new. */
  show(frame: Frame, ui: Ui | undefined, settings?: WindowSettings): Window {
    const own = ui?.apiName === 'Ti.UI.Window' ? (ui as Window) : undefined;
    frame.window ??= own;
    const window = this.windowOf(frame);
    for (const view of frame.content) window.remove(view);
    // A window that is open cannot be swapped for the view's own, so it takes over that one's content.
    if (own) frame.content = own === window ? childrenOf(own) : takeOver(window, own);
    else frame.content = ui ? [ui] : [];
    if (ui && !own) window.add(ui);
    if (settings) window.applyProperties(settings);
    if (!frame.stopWatching) this.open(frame);
    return window;
  }
}
