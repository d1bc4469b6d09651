import type { BroadApi, Device } from '../../device';
import type { Callback, Native } from '../../native';
import { View } from '../../exact/ui/view';
import { emptyValue, lackingMethod, LACKING } from './lacking';
import { MODELS, type Model } from './models';
import { createProxy, UnmodelledModule } from './proxies';
import { apiType, type ApiType, type Member } from './surface';

/** The exact layer has one type for both kinds of matrix. */
const typeOf = ({ apiName }: Native): ApiType =>
  apiType(apiName === 'Ti.UI.Matrix' ? 'Ti.UI.Matrix2D' : apiName);

/** The entry of a table for a member, under the proxy's own type or one that it inherits from. */
const entryFor = (
  table: Record<string, Model | undefined>,
  native: Native,
  name: string,
): Model | undefined =>
  table[`${typeOf(native).lineage.find((apiName) => table[`${apiName}.${name}`])}.${name}`];

/** Supplies, from Titanium's description, each member that no model of the simulator has. */
export class DescribedApi implements BroadApi {
  private readonly modules = new Map<string, Native>();

  constructor(private readonly device: Device) {}

  private member(native: Native, name: string): Member | undefined {
    const member = typeOf(native).members.get(name);
    if (!member || member.kind === 'absent' || native.lacks(name)) return undefined;
    const { platform, tiapp } = this.device.settings;
    if (member.only && member.only !== platform) return undefined;
    return member.removedIn && !(parseInt(tiapp.sdk ?? '') < member.removedIn) ? undefined : member;
  }

  has(native: Native, name: string): boolean {
    return this.member(native, name) !== undefined;
  }

  read(native: Native, name: string): unknown {
    const member = this.member(native, name)!;
    if (member.kind === 'constant') return member.values?.[this.device.settings.platform];
    if (member.kind === 'module') return this.module(member.type).proxy;
    if (member.kind === 'property') return this.property(native, name, member);
    return native.exposed(name, this.method(native, name, member));
  }

  private module(apiName: string): Native {
    if (!this.modules.has(apiName)) this.modules.set(apiName, new UnmodelledModule(this.device, apiName, {}));
    return this.modules.get(apiName)!;
  }

  private property(native: Native, name: string, member: Member): unknown {
    const { device } = this;
    const model = entryFor(MODELS, native, name);
    if (model) return device.realm.adopt(model(native));
    // What the app could have set is simply unset.
    if (!member.readOnly && !typeOf(native).isModule) return undefined;
    const value = entryFor(LACKING, native, name)?.(native) ?? emptyValue(member.type);
    if (value === null && native instanceof View) return undefined;
    device.unsimulated.add(`${native.apiName}.${name}`);
    return device.realm.adopt(value);
  }

  private method(native: Native, name: string, { type }: Member): Callback {
    const { device } = this;
    const model = entryFor(MODELS, native, name);
    if (model) return (...args) => model(native, ...args);
    if (name.startsWith('create') && type.startsWith('Ti.'))
      return (props) => createProxy(device, type, `${native.apiName}.${name}`).init(props).proxy;
    return (...args) => {
      device.unsimulated.add(`${native.apiName}.${name}`);
      const answer = entryFor(LACKING, native, name);
      if (answer) return answer(native, ...args);
      // A look-up may find nothing, but these always make an object.
      if (/^(clone|open|schedule|to[A-Z])/.test(name) && type.startsWith('Ti.'))
        return createProxy(device, type, `${native.apiName}.${name}`).proxy;
      return lackingMethod(native, name, type, args);
    };
  }
}
