import type { Device } from '../../device';
import { Namespace, Native } from '../../native';
import { Input, View, viewOf } from '../../exact/ui/view';
import { Window } from '../../exact/ui/window';
import { NavigationWindow } from '../../exact/ui/windows';
import { Bar, Toolbar } from '../views/bars';
import { apiType } from './surface';

/** A module such as Ti.Geolocation. It takes listeners, but has nothing to tell them. */
export class UnmodelledModule extends Namespace {
  override $addEventListener(type: string, listener: unknown): void {
    super.$addEventListener(type, listener);
    this.device.unsimulated.add(`${this.apiName} event ${type}`);
  }
}

class SplitWindow extends Window {
  override inside(): View[] {
    const panes = [this.props.masterView, this.props.detailView].flatMap((pane) => viewOf(pane) ?? []);
    return [...panes, ...this.children];
  }
}

type ProxyClass = new (device: Device, apiName: string) => Native;

/** The types that do all they should with one of these classes. */
const MODELLED: Record<string, ProxyClass | undefined> = {
  'Ti.Android.Intent': Native,
  'Ti.Proxy': Native,
  'Ti.UI.Android.CardView': View,
  'Ti.UI.Android.SearchView': Input,
  'Ti.UI.AttributedString': Native,
  'Ti.UI.iOS.NavigationWindow': NavigationWindow,
  'Ti.UI.iOS.SplitWindow': SplitWindow,
  'Ti.UI.iOS.TabbedBar': Bar,
  'Ti.UI.iOS.Toolbar': Toolbar,
};

/** What a factory makes. Without a model it only holds its properties and, as a view, its children. */
export function createProxy(device: Device, apiName: string, factory: string): Native {
  if (!MODELLED[apiName]) device.unsimulated.add(factory);
  const isView = apiType(apiName).lineage.includes('Ti.UI.View');
  if (isView && !device.defaults.has(apiName))
    device.defaults.set(apiName, device.defaults.get('Ti.UI.View')!);
  return new (MODELLED[apiName] ?? (isView ? View : Native))(device, apiName);
}
