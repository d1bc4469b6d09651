// Alloy needs this file before any hook runs. The controller is index.ts.
