import mvc from '/nitinol/mvc';
import { currentLogin } from './site';

mvc.mapRoute('default', '{controller}/{action}/{id}', { controller: 'Posts', action: 'list', id: null });

mvc.Controllers.Posts = {
  list() {
    return this.view('feed');
  },

  async show(id: string) {
    const post =
      Alloy.Collections.instance('post').get(id) ?? (await Alloy.createModel('post', { id }).fetch());
    return this.view('post', post);
  },
};

mvc.Controllers.Drafts = {
  list() {
    return this.view(currentLogin() ? 'drafts' : 'welcome');
  },
};

mvc.layout = function (content) {
  const frame = Ti.UI.createView({});
  frame.add([content, this.partial('badge')]);
  return frame;
};

export default mvc;
