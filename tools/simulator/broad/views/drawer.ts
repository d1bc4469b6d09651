import { View, viewOf } from '../../exact/ui/view';
import { Control, type Face } from './control';

export type Side = 'left' | 'right';

const PANES = ['centerView', 'leftView', 'rightView'];
const LOCKED_CLOSED = 1;

/** Android's DrawerLayout. */
export class Drawer extends Control {
  openSide?: Side;

  face(): Face {
    const { openSide } = this;
    return { props: { openSide, drawerWidth: openSide && this.widthOf(openSide) } };
  }

  widthOf(side: Side): unknown {
    return this.props[`${side}Width`] ?? 280;
  }

  private panes(names: string[]): View[] {
    return names.flatMap((name) => viewOf(this.props[name]) ?? []);
  }

  override inside(): View[] {
    return [...this.panes(['centerView']), ...this.children, ...this.panes([`${this.openSide}View`])];
  }

  override contents(): View[] {
    return [...this.children, ...this.panes(PANES)];
  }

  override assign(key: string, value: unknown): void {
    if (PANES.includes(key) && this.props[key] !== value) viewOf(this.props[key])?.detach();
    super.assign(key, value);
    if (PANES.includes(key)) for (const pane of this.panes([key])) this.hold(pane);
  }

  openByUser(side: Side): void {
    if (!this.props[`${side}View`]) throw new Error(`This DrawerLayout has no ${side}View.`);
    if ((this.props[`${side}DrawerLockMode`] ?? this.props.drawerLockMode) === LOCKED_CLOSED)
      throw new Error('This drawer is locked.');
    this.move(side, true);
  }

  move(drawer: Side, open: boolean): void {
    if (open === (this.openSide === drawer) || !this.props[`${drawer}View`]) return;
    if (open && this.openSide) this.move(this.openSide, false);
    this.openSide = open ? drawer : undefined;
    this.announce('slide', { drawer, offset: Number(open) });
    this.announce(open ? 'open' : 'close', { drawer });
  }

  get $isLeftOpen(): boolean {
    return this.openSide === 'left';
  }
  get $isRightOpen(): boolean {
    return this.openSide === 'right';
  }
  get $isLeftVisible(): boolean {
    return this.$isLeftOpen;
  }
  get $isRightVisible(): boolean {
    return this.$isRightOpen;
  }
  $openLeft(): void {
    this.move('left', true);
  }
  $openRight(): void {
    this.move('right', true);
  }
  $closeLeft(): void {
    this.move('left', false);
  }
  $closeRight(): void {
    this.move('right', false);
  }
  $toggleLeft(): void {
    this.move('left', !this.$isLeftOpen);
  }
  $toggleRight(): void {
    this.move('right', !this.$isRightOpen);
  }
}
