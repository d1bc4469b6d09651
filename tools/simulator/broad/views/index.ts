import { Bar, Toolbar } from './bars';
import { Picker, PickerColumn } from './picker';
import { Label } from './picture';
import { ScrollableView, ScrollView } from './scrolling';
import { Range, Slider, Switch } from './values';
import { WebView } from './web-view';

/** The approximate models, by their names in Ti.UI. */
export const MODELLED_VIEWS = {
  ButtonBar: Bar,
  OptionBar: Bar,
  TabbedBar: Bar,
  Label,
  Picker,
  PickerColumn,
  ProgressBar: Range,
  ScrollableView,
  ScrollView,
  Slider,
  Switch,
  Toolbar,
  WebView,
};
