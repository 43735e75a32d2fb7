#!/usr/bin/env node
// Makes a command of @yowasp/yosys, which runs in WebAssembly and sees only the files that it is
// handed: here, those in the working folder. It must lie beside the package's node_modules.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { Exit, runYosys } from "@yowasp/yosys";

const inputs = {};
for (const entry of readdirSync(".", { withFileTypes: true }))
  if (entry.isFile() && process.argv[2] !== "-V") inputs[entry.name] = readFileSync(entry.name);

const print = (bytes) => bytes && process.stdout.write(bytes);
try {
  const options = { stdout: print, stderr: print, fetchProgress() {} };
  const outputs = await runYosys(process.argv.slice(2), inputs, options);
  for (const [name, content] of Object.entries(outputs))
    if (!(name in inputs) && (typeof content === "string" || content instanceof Uint8Array))
      writeFileSync(name, content);
} catch (error) {
  if (!(error instanceof Exit)) throw error;
  process.exitCode = error.code;
}
