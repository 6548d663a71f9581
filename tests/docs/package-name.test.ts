import { readdirSync, readFileSync } from 'node:fs';
import { packageFile } from '@sallyport/platform/runtime';

const NAME = 'sallyport';
const BY_NAME = new RegExp(
  String.raw`\b(?:npx|bunx|(?:npm|pnpm|yarn|bun) +(?:i|install|add|exec|x|dlx))(?: +-\S*)* +${NAME}(?![\w./-])`,
);

it.each([`npx ${NAME} serve`, `npx -y ${NAME}@latest`, `npm install -g ${NAME}`])(
  'knows that `%s` would fetch it',
  (line) => {
    expect(line).toMatch(BY_NAME);
  },
);

it("has no page or test that fetches the package by its name, which on npm is not this project's", () => {
  const under = (folder) => readdirSync(packageFile(folder), { recursive: true }).map((path) => `${folder}/${path}`);
  const files = ['README.md', ...['docs', 'deploy', 'tests'].flatMap(under)].filter((path) =>
    /\.(md|ts|mjs)$/.test(path),
  );
  expect(files.filter((path) => BY_NAME.test(readFileSync(packageFile(path), 'utf8')))).toEqual([]);
});
