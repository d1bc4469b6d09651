export const HOOK_MARK = "'nitinol/typescript'";

/** Alloy keeps one task for each event, so the app's own `pre:load` is taken aside and called first. */
export const HOOK = `// Nitinol: builds the app's TypeScript. Keep this above your own tasks, which run as before.
task = (function (register, own) {
	register('pre:load', function (config, logger) {
		if (own) own(config, logger);
		require(require.resolve(${HOOK_MARK}, { paths: [config.dir.project] })).buildTypeScript(config, logger, require);
	});
	return function (event, run) {
		if (event === 'pre:load') own = run;
		else register(event, run);
	};
})(task);
`;
