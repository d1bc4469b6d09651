import { ActionBar, Menu } from '../../broad/views/menu';
import { Namespace, type Callback, type Props } from '../../native';
import { stackOf } from './stack';
import { View } from './view';

/** How long Android may take to destroy an activity that has left the screen. */
const SLOW_DESTRUCTION = 400;

export class Window extends View {
  opened = false;
  /** The stack that this window is on: the device's, a NavigationWindow's or a tab's. */
  private stack?: View[];
  private activity?: Namespace;
  menu?: Menu;
  actionBar?: ActionBar;
  /** Android has destroyed the activity, and will build it again. */
  private destroyed = false;
  /** Set from when it leaves the screen until its `close` event. */
  private finishClosing?: () => void;
  private safeArea?: View;
  /** What Android's JavaScript side holds on to: each argument of `add`, as it was given. */
  private readonly retained = new Set<unknown>();

  /** The window that the user sees, through any navigation or tabs. */
  front(): Window {
    return this;
  }

  override bubbleTarget(): undefined {
    return undefined;
  }

  openOn(stack: View[]): void {
    if (this.opened) return;
    if (this.finishClosing) this.device.later(this.finishClosing);
    const covered = stack.at(-1);
    this.opened = true;
    this.stack = stack;
    stack.push(this);
    this.device.later(() => {
      if (!this.opened) return;
      if (covered instanceof Window) covered.front().emit('blur');
      this.appear();
      this.emit('focus');
    });
  }

  private appear(): void {
    this.realize();
    this.emit('open');
    // Alloy declares a <Menu> in its `open` listener.
    this.buildMenu();
  }

  /** Android drops the activity and its views, but the window keeps its place on the stack. */
  destroyActivity(): void {
    if (!this.realized || !this.opened) return;
    this.destroyed = true;
    this.release();
    this.emit('close', { _closeFromActivityForcedToDestroy: true });
  }

  restoreActivity(): void {
    if (!this.destroyed) return;
    this.destroyed = false;
    this.appear();
  }

  /** The user sees it again. */
  uncover(): void {
    this.restoreActivity();
    this.front().restoreActivity();
    this.front().emit('focus');
  }

  /** iOS keeps the content of a window with `extendSafeArea: false` in a view of its own. */
  override get $children(): Props[] {
    if (this.device.android || this.props.extendSafeArea !== false || this.device.either(false, true))
      return super.$children;
    this.safeArea ??= Object.assign(new View(this.device, 'Ti.UI.View'), { children: this.children });
    return this.device.realm.adopt([this.safeArea.proxy]);
  }
  override set $children(views: unknown) {
    super.$add(views);
  }

  override $add(views: unknown): void {
    super.$add(views);
    if (this.device.android) this.retained.add(views);
  }

  override $remove(view: unknown): void {
    super.$remove(view);
    this.retained.delete(view);
  }

  private buildMenu(): void {
    if (!this.activity) return;
    const menu = (this.menu = new Menu(this.device, 'Ti.Android.Menu')).proxy;
    for (const step of ['onCreateOptionsMenu', 'onPrepareOptionsMenu'])
      (this.activity.props[step] as Callback | undefined)?.({ menu });
  }

  get $activity(): Props | undefined {
    if (!this.device.android) return undefined;
    this.activity ??= new Namespace(this.device, 'Ti.Android.Activity', {
      onCreateOptionsMenu: undefined,
      onPrepareOptionsMenu: undefined,
      actionBar: (this.actionBar = new ActionBar(this.device, 'Ti.Android.ActionBar')),
      invalidateOptionsMenu: () => this.buildMenu(),
    });
    return this.activity.proxy;
  }

  /** The simulated screen has no notch, and its bars lie outside the window. */
  get $safeAreaPadding(): Props {
    return this.device.realm.adopt({ left: 0, top: 0, right: 0, bottom: 0 });
  }

  get $closed(): boolean {
    return this.destroyed || !(this.opened || this.finishClosing);
  }

  $open(): Promise<void> {
    this.openOn(stackOf(this.device));
    return this.afterEvents();
  }

  /** A window whose activity is destroyed ignores this, and still comes back. */
  $close(): Promise<void> {
    return this.destroyed ? this.afterEvents() : this.leave();
  }

  /** Takes the window off its stack. Android uncovers the one below first, and iOS does so after `close`. */
  leave(): Promise<void> {
    const { stack, device } = this;
    if (!stack) return this.afterEvents();
    const wasOnTop = stack.at(-1) === this;
    stack.splice(stack.indexOf(this), 1);
    this.opened = this.destroyed = false;
    this.stack = this.parent = undefined;
    this.closeContents();
    const uncover = (): void => {
      const uncovered = stack.at(-1);
      if (wasOnTop && uncovered instanceof Window) uncovered.uncover();
    };
    return new device.realm.global.Promise((resolve) => {
      const finish = (this.finishClosing = (): void => {
        if (this.finishClosing !== finish) return resolve();
        this.finishClosing = undefined;
        this.emit('close');
        if (!this.opened) this.release();
        resolve();
      });
      device.later(() => {
        if (wasOnTop) this.emit('blur');
        if (!device.android) finish();
        uncover();
        if (device.android && device.either(false, true)) device.later(finish, SLOW_DESTRUCTION);
        else finish();
      });
    });
  }

  protected closeContents(): void {}

  private afterEvents(): Promise<void> {
    return new this.device.realm.global.Promise((resolve) => this.device.later(resolve));
  }
}
