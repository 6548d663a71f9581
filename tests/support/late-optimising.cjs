// Loaded into the processes that tests start. V8 then optimises only the WebAssembly that runs very often.
process.getBuiltinModule('node:v8').setFlagsFromString('--wasm-tiering-budget=1000000000');
