const mvc: Nitinol.ViewContext = $.args.mvc;

export function openPost({ model }: { model: Nitinol.Model }): void {
  mvc.action(`Posts/show/${model.id}`);
}
