import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';

/** Adds a last property in the style of its neighbours, and changes no other character. */
function addProperty(text: string, object: Node, depth: number, property: string): string {
  const newline = /\r\n?|\n/.exec(text.trim())?.[0] ?? (text.trim() === '{}' ? '\n' : '');
  const indent = newline && (/^[ \t]+(?=")/m.exec(text)?.[0] ?? '\t');
  const last = object.children?.at(-1);
  if (last) {
    const gap = /\s*$/.exec(text.slice(object.offset, last.offset))?.[0] ?? '';
    const end = last.offset + last.length;
    return `${text.slice(0, end)},${gap}${property}${text.slice(end)}`;
  }
  const inside = newline + indent.repeat(depth) + property + newline + indent.repeat(depth - 1);
  return text.slice(0, object.offset + 1) + inside + text.slice(object.offset + object.length - 1);
}

export function registerWidget(text: string, id: string): string {
  const root = parseTree(text) as Node;
  // Of a repeated key, JSON keeps the last.
  const dependencies = findNodeAtLocation({ ...root, children: root.children?.toReversed() }, [
    'dependencies',
  ]);
  if (dependencies) return addProperty(text, dependencies, 2, `"${id}": "1.0"`);
  return registerWidget(addProperty(text, root, 1, '"dependencies": {}'), id);
}
