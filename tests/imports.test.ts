// Nx rules out circles between projects. This rules them out between files, where they also hide the order of things.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

const isSource = (file) => /\.tsx?$/.test(file) && !/\.test\.ts$|\/generated\//.test(file);

/** Imports of types count too. */
function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .flatMap(({ fileName }) => ['.ts', '.tsx', '/index.ts'].map((ending) => join(dirname(file), fileName) + ending))
    .filter((each) => isSource(each) && existsSync(each));
}

function circlesAmong(files, neighboursOf) {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) return void circles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (done.has(file)) return;
    for (const next of neighboursOf(file)) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  return circles;
}

it('finds a circle, and takes two ways to one file for none', () => {
  const graph = { a: ['b', 'c'], b: ['d'], c: ['d', 'a'], d: [] };
  expect(circlesAmong(['a'], (file) => graph[file])).toEqual(['a > c > a']);
});

it.each(['apps', 'libs'])('has no files in %s that import each other in a circle', (folder) => {
  const files = readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter(isSource);
  expect(files.flatMap(importsOf).length).toBeGreaterThan(100);
  expect(circlesAmong(files, importsOf)).toEqual([]);
});
