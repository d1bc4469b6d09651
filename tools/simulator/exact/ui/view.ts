import { forgetRect, layOutAgain, readRect } from '../../broad/layout';
import { Native, type Callback, type Props } from '../../native';
import { isDictionary } from '../../realm';

export const asList = (value: unknown): unknown[] =>
  Array.isArray(value) ? Array.from(value) : value == null ? [] : [value];

export function viewOf(value: unknown): View | undefined {
  const native = Native.of(value);
  return native instanceof View ? native : undefined;
}

const HELD = ['headerView', 'footerView', 'pullView', 'searchView', 'search', 'refreshControl'];

export class View extends Native {
  parent?: View;
  children: View[] = [];
  /** Whether the native view exists, which takes an open window. */
  realized = false;
  /** Whether it has been laid out since. */
  measured = false;

  /** How high the rows of a table or list are together, up to `most`. */
  rowsHeight?(most: number): number;

  /** The views that the user sees in this one. */
  inside(): View[] {
    return this.children;
  }

  /** The views inside this one, whether added or held by a property. */
  contents(): View[] {
    return [...this.inside(), ...HELD.flatMap((name) => viewOf(this.props[name]) ?? [])];
  }

  realize(): void {
    if (this.realized) return;
    this.realized = true;
    for (const view of this.contents()) view.realize();
    this.device.defer(() => this.realized && this.laidOut());
  }

  /** Drops the native view, as removing it or closing its window does. The proxy can get a new one. */
  release(): void {
    if (!this.realized) return;
    this.realized = this.measured = false;
    forgetRect(this);
    for (const view of this.contents()) view.release();
  }

  protected laidOut(): void {
    this.measured = true;
    this.emit('postlayout');
  }

  override bubbleTarget(): Native | undefined {
    return this.parent;
  }

  /** Makes this the parent of a view that it holds outside `children`. */
  protected hold<T extends View>(view: T): T {
    view.parent = this;
    if (this.realized) {
      view.realize();
      layOutAgain(this.device);
    }
    return view;
  }

  override assign(key: string, value: unknown): void {
    super.assign(key, value);
    if (this.realized) layOutAgain(this.device);
    const view = HELD.includes(key) && viewOf(value);
    if (view) this.hold(view);
  }

  get $rect(): Props {
    return this.device.realm.adopt({ ...readRect(this) });
  }
  set $rect(rect: unknown) {
    this.props.rect = rect;
  }

  get $size(): Props {
    return this.device.realm.adopt({ ...readRect(this), x: 0, y: 0 });
  }
  set $size(size: unknown) {
    this.props.size = size;
  }

  /** Android asks the native view, and builds one if there is none yet. */
  get $backgroundColor(): unknown {
    return this.props.backgroundColor ?? (this.device.android ? null : undefined);
  }
  set $backgroundColor(color: unknown) {
    this.props.backgroundColor = color;
  }

  get $children(): Props[] {
    return this.device.realm.adopt(this.children.map((child) => child.proxy));
  }
  set $children(views: unknown) {
    this.$add(views);
  }
  /** Each child's own descendants come before the child. */
  $getViewById(id: string): Props | null {
    for (const child of this.children) {
      const found = child.$getViewById(id) ?? (child.props.id === id ? child.proxy : null);
      if (found) return found;
    }
    return null;
  }

  get $parent(): Props | null {
    return this.parent?.proxy ?? null;
  }

  $add(views: unknown): void {
    for (const value of asList(views)) {
      // Both platforms skip a proxy that is no view, such as an AudioPlayer in XML.
      if (!viewOf(value) && Native.of(value) && !this.device.settings.strict) continue;
      const view = viewOf(value) ?? this.fail('add() takes a view');
      view.parent?.$remove(view.proxy);
      this.children.push(this.hold(view));
    }
  }

  $remove(value: unknown): void {
    const index = this.children.indexOf(viewOf(value) as View);
    if (index >= 0) this.children.splice(index, 1)[0].detach();
  }

  $removeAllChildren(): void {
    for (const child of this.children.splice(0)) child.detach();
  }

  detach(): void {
    if (this.realized) layOutAgain(this.device);
    this.parent = undefined;
    this.release();
  }

  $show(): void {
    this.props.visible = true;
  }
  $hide(): void {
    this.props.visible = false;
  }

  /** Jumps to the end state. */
  $animate(animation: unknown, done?: Callback): void {
    const given = isDictionary(animation) ? animation : (Native.of(animation)?.props ?? {});
    const { duration, delay: _delay, curve: _curve, ...end } = given;
    this.device.later(() => {
      this.init(end);
      Native.of(animation)?.emit('complete');
      done?.();
    }, duration);
  }
}

export class Input extends View {
  focused = false;

  get $value(): unknown {
    return this.props.value ?? '';
  }
  set $value(value: unknown) {
    this.props.value = value;
  }
  $focus(): void {
    if (this.measured) this.setFocus(true);
  }
  $blur(): void {
    this.setFocus(false);
  }

  override release(): void {
    super.release();
    this.setFocus(false);
  }

  setFocus(focused: boolean): void {
    if (this.focused === focused) return;
    this.focused = focused;
    this.device.later(() => this.emit(focused ? 'focus' : 'blur', { value: this.$value }));
  }
}

export class ImageView extends View {
  $start(): void {
    this.props.animating = true;
  }
  $stop(): void {
    this.props.animating = false;
  }
}
