import type { Props } from '../../native';
import { asList, View, viewOf } from '../../exact/ui/view';
import { Control, type Face } from './control';

/** TabbedBar and OptionBar, which keep the choice, and ButtonBar, which does not. */
export class Bar extends Control {
  face(): Face {
    const keepsChoice = !this.apiName.endsWith('ButtonBar');
    const choices = asList(this.props.labels).map((label, index) => {
      const item = (typeof label === 'object' && label ? label : { title: label }) as Props;
      const active = keepsChoice && Number(this.props.index ?? -1) === index;
      const choose = (): void => {
        if (active) return;
        if (keepsChoice) this.props.index = index;
        this.emit('click', { index });
      };
      return {
        text: String(item.title ?? ''),
        image: item.image,
        enabled: item.enabled !== false,
        active,
        choose,
      };
    });
    return { choices: [choices] };
  }
}

export class Toolbar extends Control {
  face(): Face {
    return { text: this.props.title };
  }

  override inside(): View[] {
    return [...asList(this.props.items).flatMap((item) => viewOf(item) ?? []), ...this.children];
  }

  override assign(key: string, value: unknown): void {
    super.assign(key, value);
    if (key === 'items') for (const view of this.inside()) this.hold(view);
  }
}
