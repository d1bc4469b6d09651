import { Namespace, Native, type Callback, type Props } from '../native';
import { asList, View, viewOf } from './view';

export class Window extends View {
  opened = false;
  /** The stack that this window is on: the device's, a NavigationWindow's or a tab's. */
  private stack?: View[];
  private activity?: Namespace;
  menuItems: View[] = [];

  /** The window that the user sees, through any navigation or tabs. */
  front(): Window {
    return this;
  }

  override bubbleTarget(): undefined {
    return undefined;
  }

  openOn(stack: View[]): void {
    if (this.opened) return;
    const covered = stack.at(-1);
    this.opened = true;
    this.stack = stack;
    stack.push(this);
    this.device.later(() => {
      if (!this.opened) return;
      this.realize();
      if (covered instanceof Window) covered.front().emit('blur');
      this.emit('open');
      // Alloy declares a <Menu> in its `open` listener.
      this.buildMenu();
      this.emit('focus');
    });
  }

  private buildMenu(): void {
    const build = this.activity?.props.onCreateOptionsMenu as Callback | undefined;
    this.menuItems = [];
    const add = (props: unknown): Props => {
      this.menuItems.push(new View(this.device, 'Ti.Android.MenuItem').init(props));
      return this.menuItems[this.menuItems.length - 1].proxy;
    };
    build?.({ menu: new Namespace(this.device, 'Ti.Android.Menu', { add }).proxy });
  }

  get $activity(): Props | undefined {
    if (!this.device.android) return undefined;
    this.activity ??= new Namespace(this.device, 'Ti.Android.Activity', {
      onCreateOptionsMenu: undefined,
      actionBar: new Native(this.device, 'Ti.Android.ActionBar'),
      invalidateOptionsMenu: () => this.buildMenu(),
    });
    return this.activity.proxy;
  }

  get $closed(): boolean {
    return !this.opened;
  }

  $open(): Promise<void> {
    this.openOn(this.device.stack);
    return this.afterEvents();
  }

  $close(): Promise<void> {
    const { stack } = this;
    if (stack) {
      const wasOnTop = stack.at(-1) === this;
      stack.splice(stack.indexOf(this), 1);
      this.opened = false;
      this.stack = this.parent = undefined;
      this.closeContents();
      this.device.later(() => {
        this.emit('close');
        if (!this.opened) this.release();
        const uncovered = stack.at(-1);
        if (wasOnTop && uncovered instanceof Window) uncovered.front().emit('focus');
      });
    }
    return this.afterEvents();
  }

  protected closeContents(): void {}

  private afterEvents(): Promise<void> {
    return new this.device.realm.global.Promise((resolve) => this.device.later(resolve));
  }
}

/** The windows of a NavigationWindow or of one tab. */
class Pile {
  readonly windows: Window[] = [];

  constructor(private readonly owner: View) {}

  push(value: unknown): void {
    const window = viewOf(value);
    if (!(window instanceof Window)) return this.owner.fail('expected a window');
    window.parent = this.owner;
    window.openOn(this.windows);
  }

  start(): void {
    if (!this.windows.length && this.owner.props.window) this.push(this.owner.props.window);
  }

  pop(value: unknown): void {
    const window = this.windows.find((candidate) => candidate.proxy === value);
    if (window !== this.windows[0]) void window?.$close();
  }

  closeFrom(index: number): void {
    for (const window of this.windows.slice(index).reverse()) void window.$close();
  }
}

export class NavigationWindow extends Window {
  readonly pile = new Pile(this);

  override front(): Window {
    return this.pile.windows.at(-1) ?? this;
  }

  override openOn(stack: View[]): void {
    super.openOn(stack);
    this.pile.start();
  }

  protected override closeContents(): void {
    this.pile.closeFrom(0);
  }

  $openWindow(window: unknown): void {
    if (!this.opened) return this.device.log('warn', 'NavigationWindow.openWindow: it is not open yet');
    this.pile.push(window);
  }

  $closeWindow(window: unknown): void {
    this.pile.pop(window);
  }
  $popToRootWindow(): void {
    this.pile.closeFrom(1);
  }
}

export class Tab extends View {
  readonly pile = new Pile(this);

  $open(window: unknown): void {
    this.pile.start();
    // On Android the window covers the whole tab group.
    if (this.device.android) void (viewOf(window) as Window).$open();
    else this.pile.push(window);
  }

  $close(window: unknown): void {
    if (this.device.android) void (viewOf(window) as Window).$close();
    else this.pile.pop(window);
  }
}

export class TabGroup extends Window {
  readonly tabs: Tab[] = [];
  active = 0;

  override front(): Window {
    return this.tabs[this.active]?.pile.windows.at(-1) ?? this;
  }

  override openOn(stack: View[]): void {
    super.openOn(stack);
    this.tabs[this.active]?.pile.start();
  }

  protected override closeContents(): void {
    for (const tab of this.tabs) tab.pile.closeFrom(0);
  }

  get $tabs(): Props[] {
    return this.device.realm.adopt(this.tabs.map((tab) => tab.proxy));
  }
  set $tabs(tabs: unknown) {
    asList(tabs).forEach((tab) => this.$addTab(tab));
  }

  $addTab(value: unknown): void {
    const tab = viewOf(value);
    this.tabs.push(tab instanceof Tab ? this.hold(tab) : this.fail('expected a tab'));
  }

  get $activeTab(): unknown {
    return this.tabs[this.active]?.proxy;
  }

  set $activeTab(value: unknown) {
    const index = typeof value === 'number' ? value : this.tabs.findIndex((tab) => tab.proxy === value);
    if (!this.tabs[index] || index === this.active) return;
    const previousIndex = this.active;
    const shownBefore = this.tabs[index].pile.windows.at(-1);
    this.active = index;
    if (!this.opened) return;
    this.tabs[index].pile.start();
    this.device.later(() => {
      shownBefore?.emit('focus');
      this.emit('focus', { index, previousIndex, tab: this.tabs[index].proxy });
    });
  }
}
