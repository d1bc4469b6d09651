const path = require('node:path');
const ts = require('typescript');
const { ROOT } = require('../support/tools');

const TYPES = path.join(ROOT, 'dist/types');
const PARTS = ['xhr', 'rest', 'wordpress', 'offline', 'db', 'joli', 'nest', 'mvc', 'mapper'];
const ENTRIES = [
  ...PARTS.map((part) => `lib/${part}/index.d.ts`),
  ...['list', 'table'].map((id) => `widgets/nitinol.${id}/lib/index.d.ts`),
].map((file) => path.join(TYPES, file));
/** What one part of the kit exports for another, and the types that only describe Backbone. */
const INTERNAL =
  /^(core|engine|adapter|dialect|create(List|Table)|Dialect|Verdict|OfflineEngine|Toolkit|Plan|Page|Model|Collection|Events|Class|Call|Options|call|Controller)$/;

/** The members that a user reaches from a part's exports and that have no doc comment. */
function undocumented() {
  const program = ts.createProgram(ENTRIES, {
    types: ['titanium'],
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2020,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const checker = program.getTypeChecker();
  const [seen, missing] = [new Set(), new Set()];
  const isOwn = (symbol) => symbol?.declarations?.[0]?.getSourceFile().fileName.startsWith(TYPES);

  function visitType(type) {
    if (seen.has(type) || INTERNAL.test((type.aliasSymbol ?? type.symbol)?.name ?? '')) return;
    seen.add(type);
    if (type.isUnionOrIntersection()) return type.types.forEach(visitType);
    if (!isOwn(type.symbol))
      return void (
        type.typeArguments?.length < 3 &&
        seen.size < 5000 &&
        type.typeArguments.forEach(visitType)
      );
    // Members of an unnamed type are described by the comment on what has that type.
    if (!type.symbol.name.startsWith('__') || type.aliasSymbol) type.getProperties().forEach(visitSymbol);
    for (const signature of type.getCallSignatures()) {
      for (const parameter of signature.parameters) visitType(checker.getTypeOfSymbol(parameter));
      visitType(signature.getReturnType());
    }
  }

  function visitSymbol(given) {
    const symbol = given.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(given) : given;
    const [declaration] = symbol.declarations ?? [];
    if (!isOwn(symbol) || seen.has(declaration) || INTERNAL.test(symbol.name)) return;
    seen.add(declaration);
    if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) return;
    if (!(symbol.flags & ts.SymbolFlags.Value)) return visitType(checker.getDeclaredTypeOfSymbol(symbol));
    if (!symbol.getDocumentationComment(checker).length)
      missing.add(
        `${path.relative(TYPES, declaration.getSourceFile().fileName)} ${declaration.parent.name?.text ?? ''}.${symbol.name}`,
      );
    visitType(checker.getTypeOfSymbol(symbol));
  }

  for (const file of ENTRIES) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    checker.getExportsAndPropertiesOfModule(module).forEach(visitSymbol);
  }
  return { missing: [...missing], reached: seen.size };
}

test('every public option and method has a doc comment in the shipped types', () => {
  const { missing, reached } = undocumented();
  expect(missing.join('\n')).toBe('');
  expect(reached).toBeGreaterThan(300);
});
