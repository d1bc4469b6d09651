import { Native, type Props } from '../../native';
import { View, viewOf } from '../../exact/ui/view';

class MenuItem extends View {
  override inside(): View[] {
    const actionView = viewOf(this.props.actionView);
    return actionView ? [actionView] : [];
  }

  $isChecked(): boolean {
    return this.props.checked === true;
  }
  $isEnabled(): boolean {
    return this.props.enabled !== false;
  }
  $isVisible(): boolean {
    return this.props.visible !== false;
  }
}

/** The options menu of an Android activity. */
export class Menu extends Native {
  items: View[] = [];

  get $items(): Props[] {
    return this.device.realm.adopt(this.items.map((item) => item.proxy));
  }

  $add(props: unknown): Props {
    const item = new MenuItem(this.device, 'Ti.Android.MenuItem').init(props);
    this.items.push(item);
    this.items.sort((a, b) => Number(a.props.order ?? 0) - Number(b.props.order ?? 0));
    return item.proxy;
  }
  $clear(): void {
    this.items = [];
  }
  $size(): number {
    return this.items.length;
  }
  $getItem(index: number): Props | null {
    return this.items[index]?.proxy ?? null;
  }
  $findItem(id: unknown): Props | null {
    return this.items.find(({ props, proxy }) => props.itemId === id || proxy === id)?.proxy ?? null;
  }
  $hasVisibleItems(): boolean {
    return this.items.some(({ props }) => props.visible !== false);
  }
  $removeItem(id: unknown): void {
    this.items = this.items.filter(({ props }) => props.itemId !== id);
  }
  $removeGroup(id: unknown): void {
    this.items = this.items.filter(({ props }) => props.groupId !== id);
  }
  $setGroupEnabled(id: unknown, enabled: boolean): void {
    for (const { props } of this.items) if (props.groupId === id) props.enabled = enabled;
  }
  $setGroupVisible(id: unknown, visible: boolean): void {
    for (const { props } of this.items) if (props.groupId === id) props.visible = visible;
  }
}

export class ActionBar extends Native {
  $show(): void {
    this.props.visible = true;
  }
  $hide(): void {
    this.props.visible = false;
  }
}
