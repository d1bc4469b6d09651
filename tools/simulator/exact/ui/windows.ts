import type { Device } from '../../device';
import type { Props } from '../../native';
import { stackOf } from './stack';
import { asList, View, viewOf } from './view';
import { Window } from './window';

export { Window };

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
    for (const window of this.windows.slice(index).reverse()) void window.leave();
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

  /** On Android it has no activity of its own. */
  override destroyActivity(): void {
    for (const window of this.pile.windows) window.destroyActivity();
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
    if (!this.device.android) return this.pile.pop(window);
    // Android takes no window here: it closes the tab's own.
    void this.pile.windows[0]?.$close();
    this.props.window = null;
  }

  override lacks(method: string): boolean {
    const onlyOnIos = ['openWindow', 'closeWindow', 'popToRootWindow'].includes(method);
    return (onlyOnIos && this.device.android) || super.lacks(method);
  }

  $openWindow(window: unknown): void {
    this.$open(window);
  }
  $closeWindow(window: unknown): void {
    this.$close(window);
  }
  $popToRootWindow(): void {
    this.pile.closeFrom(1);
  }

  get $active(): boolean {
    return this.parent instanceof TabGroup && this.parent.$activeTab === this.proxy;
  }
  set $active(active: boolean) {
    if (active && this.parent instanceof TabGroup) this.parent.$activeTab = this.proxy;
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

  override destroyActivity(): void {
    for (const tab of this.tabs) tab.pile.windows[0]?.destroyActivity();
    super.destroyActivity();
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
      shownBefore?.uncover();
      this.emit('focus', { index, previousIndex, tab: this.tabs[index].proxy });
    });
  }
}

/**
 * What Android does on a switch between dark and light. Covered windows come back when they are uncovered,
 * or else at once, with the focus for a moment.
 */
export function recreateActivities(device: Device): void {
  const windows = stackOf(device).filter((view) => view instanceof Window);
  const top = windows.at(-1);
  top?.front().emit('blur');
  for (const window of windows) window.destroyActivity();
  device.later(() => {
    const all = windows.flatMap((window) =>
      window instanceof NavigationWindow ? window.pile.windows : window,
    );
    for (const covered of device.either([], all.slice(0, -1))) {
      covered.uncover();
      covered.front().emit('blur');
    }
    if (top?.opened) top.uncover();
  });
}
