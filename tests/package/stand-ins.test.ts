import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '@sallyport/platform/runtime';
import { runScript } from '../support/command';

const SHARED = 'node_modules/onnxruntime-node';
const PRIVATE = `node_modules/sallyport/${SHARED}`;
const ONNX = { 'onnxruntime-node': '*' };

let project;
beforeEach(() => void (project = mkdtempSync(join(tmpdir(), 'sallyport-stand-ins-'))));
afterEach(() => rmSync(project, { recursive: true }));

function place(folder, text) {
  mkdirSync(join(project, folder), { recursive: true });
  writeFileSync(join(project, folder, 'package.json'), text);
}

it.each([
  ['stand in where only Sallyport uses ONNX Runtime', '{}', SHARED, true],
  ['stand in where the project has no package.json yet', undefined, SHARED, true],
  ["stand in for Sallyport's own copy", JSON.stringify({ dependencies: ONNX }), PRIVATE, true],
  ['stay out of a copy that the project depends on', JSON.stringify({ dependencies: ONNX }), SHARED, false],
  ['stay out of one that it develops with', `\uFEFF${JSON.stringify({ devDependencies: ONNX })}`, SHARED, false],
])('empty GPU libraries %s', async (_, manifest, copy, placed) => {
  if (manifest) place('.', manifest);
  place('node_modules/sallyport', JSON.stringify({ dependencies: ONNX }));
  place(copy, '{}');
  const tools = join(project, 'node_modules/sallyport/tools');
  cpSync(packageFile('tools'), tools, { recursive: true });
  expect(await runScript(join(tools, 'preinstall.mjs'), [])).toMatchObject({ status: 0 });
  const hasGpuBuild = process.platform === 'linux' && process.arch === 'x64';
  expect(existsSync(join(project, copy, 'bin'))).toBe(placed && hasGpuBuild);
});
