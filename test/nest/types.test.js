const { start } = require('../support/app');

test('results know their shapes, and still compare as plain data', async () => {
  const { nest, object, set, extension } = (await start()).require('/nitinol/nest');
  const Help = extension({ greet: () => 'hi' });
  const Child = object({ id: 'id' });
  const Children = set('id', Child.extend({ help: Help }), { name: 'Children' });
  const children = nest([{ id: 1 }], Children);
  const [child] = children;
  expect([children.typeName, children.copyReturn([]).typeName]).toEqual(['Children', 'Children']);
  expect([child instanceof Child, children instanceof Children, child.help instanceof Help]).not.toContain(
    false,
  );
  expect([child instanceof object({}), [] instanceof Children, null instanceof Child]).not.toContain(true);
  expect(children).toEqual([{ id: 1, help: {} }]);
});
