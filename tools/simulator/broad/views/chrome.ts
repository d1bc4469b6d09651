import type { Props } from '../../native';
import type { View } from '../../exact/ui/view';

/** The value of `Ti.UI.Android.TABS_STYLE_BOTTOM_NAVIGATION`. */
const BOTTOM_NAVIGATION = 1;

/** How the title bar over `window` looks. `top` is the window itself, or the tabs or navigation around it. */
export function barLook(top: View, { props, device }: View, actionBar: Props, hasNavigation: boolean): Props {
  const themeHasNoBar = /No(Title|Action)Bar|Fullscreen/.test(String(props.theme ?? top.props.theme));
  return {
    shown: device.android
      ? actionBar.visible !== false && !themeHasNoBar
      : hasNavigation && !props.navBarHidden,
    large: !device.android && props.largeTitleEnabled === true,
    backgroundColor: props.barColor ?? top.props.barColor,
    color: ((props.titleAttributes ?? top.props.titleAttributes) as Props | undefined)?.color,
    tintColor: props.navTintColor ?? top.props.navTintColor,
  };
}

export const tabBarLook = ({ props }: View): Props => ({
  atBottom: props.style === BOTTOM_NAVIGATION,
  backgroundColor: props.tabsBackgroundColor,
});

export function tabLook(group: View, tab: View, active: boolean): Props {
  const props = { ...group.props, ...tab.props };
  return {
    active,
    badge: props.badge,
    icon: (active && props.activeIcon) || props.icon,
    color: active
      ? (props.activeTitleColor ?? props.activeTintColor ?? props.activeTabIconTint ?? props.tintColor)
      : (props.titleColor ?? props.tabsTintColor),
  };
}
