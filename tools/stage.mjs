// `node tools/stage.mjs DIR` makes the tree that the image holds: the package's files, and the packages that they run on.
// It takes both from a checkout that has been built, so it needs no network.
import { chmodSync, copyFileSync, existsSync, linkSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @typedef {Record<string, string>} Ranges
 * @typedef {{ dependencies?: Ranges, optionalDependencies?: Ranges, peerDependencies?: Ranges,
 *   peerDependenciesMeta?: Record<string, { optional?: boolean }>, optional?: boolean }} Locked
 */

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const BUILT = ['dist/sallyport.js', 'node_modules/re2/build/Release/re2.node'];

/** What RE2's addon was compiled from, and ONNX Runtime for other machines. */
const UNUSED = [
  /^node_modules\/re2\/(lib|vendor|build\/(?!Release$|Release\/re2\.node$).*)$/,
  new RegExp(`^node_modules/onnxruntime-node/bin/[^/]+/(?!${process.platform}(/${process.arch}(/.*)?)?$)`),
];

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(join(ROOT, file), 'utf8'));

/**
 * The folder that Node would find `name` in, from the package at `path`.
 * @param {Record<string, Locked>} locked
 * @param {string} path
 * @param {string} name
 * @returns {string | undefined}
 */
function locate(locked, path, name) {
  const nested = join(path, 'node_modules', name);
  if (nested in locked) return nested;
  return path ? locate(locked, path.slice(0, Math.max(path.lastIndexOf('/node_modules/'), 0)), name) : undefined;
}

/** Follows the lock file's edges. `npm ci --omit=dev` would also keep optional peers, such as Prisma's CLI and TypeScript. */
function productionPackages() {
  /** @type {Record<string, Locked>} */
  const locked = readJson('package-lock.json').packages;
  const reached = new Set(['']);
  for (const path of reached) {
    const { dependencies, optionalDependencies, peerDependencies = {}, peerDependenciesMeta } = locked[path] ?? {};
    const peers = Object.keys(peerDependencies).filter((name) => !peerDependenciesMeta?.[name]?.optional);
    for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers]) {
      const found = locate(locked, path, name);
      if (found && existsSync(join(ROOT, found))) reached.add(found);
      else if (!optionalDependencies?.[name]) throw new Error(`${name} is not installed; run \`npm run build\``);
    }
  }
  return [...reached].slice(1);
}

/**
 * @param {string} path
 * @param {(path: string) => boolean} isLeftOut
 * @returns {string[]}
 */
function filesUnder(path, isLeftOut) {
  if (isLeftOut(path)) return [];
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  return readdirSync(join(ROOT, path)).flatMap((name) => filesUnder(`${path}/${name}`, isLeftOut));
}

// What `npm pack` takes. `files` in package.json holds plain paths, and leaves files out by `!path`.
function ownFiles() {
  /** @type {string[]} */
  const listed = readJson('package.json').files;
  return ['package.json', 'README.md', 'LICENSE', ...listed.filter((path) => !path.startsWith('!'))].flatMap((path) =>
    filesUnder(path, (each) => listed.includes(`!${each}`)),
  );
}

function dependencyFiles() {
  return productionPackages().flatMap((path) =>
    filesUnder(path, (each) => each === `${path}/node_modules` || UNUSED.some((pattern) => pattern.test(each))),
  );
}

/**
 * @param {string} from
 * @param {string} to
 */
function copyForAll(from, to) {
  copyFileSync(from, to);
  chmodSync(to, statSync(from).mode & 0o100 ? 0o755 : 0o644);
}

/**
 * A link shares its mode with the checkout's file, so one that others cannot read is copied.
 * @param {string} from
 * @param {string} to
 */
function linkOrCopy(from, to) {
  if ((statSync(from).mode & 0o044) !== 0o044) return copyForAll(from, to);
  try {
    linkSync(from, to);
  } catch {
    copyForAll(from, to);
  }
}

/** @param {string} target */
function stage(target) {
  if (existsSync(target) && readdirSync(target).length > 0) throw new Error(`${target} is not empty`);
  const missing = BUILT.find((path) => !existsSync(join(ROOT, path)));
  if (missing) throw new Error(`${missing} is missing; run \`npm run build\``);
  const [own, dependencies] = [ownFiles(), dependencyFiles()];
  // The image's user does not own these files, and must read them whatever umask the checkout was made under.
  process.umask(0o022);
  for (const folder of new Set([...own, ...dependencies].map((path) => dirname(path)))) {
    mkdirSync(join(target, folder), { recursive: true });
  }
  // The project's own files are copied, since an edit in the checkout would change a linked file too.
  for (const path of own) copyForAll(join(ROOT, path), join(target, path));
  for (const path of dependencies) linkOrCopy(join(ROOT, path), join(target, path));
}

try {
  const [target, ...rest] = process.argv.slice(2);
  if (!target || target.startsWith('-') || rest.length > 0) throw new Error('usage: node tools/stage.mjs DIR');
  stage(resolve(target));
} catch (error) {
  console.error(`sallyport: staging failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}
