// Writes the client's type declarations. It converts one file at a time, which needs no type check and so is quick.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const SOURCE = 'libs/contracts/client/src';
const OUTPUT = '.build/declarations';

rmSync(OUTPUT, { recursive: true, force: true });
mkdirSync(OUTPUT, { recursive: true });
for (const fileName of readdirSync(SOURCE).filter((name) => !/^conformance\.ts$|\.test\.ts$/.test(name))) {
  const source = readFileSync(`${SOURCE}/${fileName}`, 'utf8');
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, { fileName, reportDiagnostics: true });
  const [fault] = diagnostics;
  if (fault) throw new Error(`${SOURCE}/${fileName}: ${ts.flattenDiagnosticMessageText(fault.messageText, '\n')}`);
  writeFileSync(`${OUTPUT}/${fileName.replace(/\.ts$/, '.d.ts')}`, outputText);
}
