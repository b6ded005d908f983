import { appSource } from './app-source.js';
import type { Choice } from './choice.js';
import { fitManifest } from './kubernetes.js';
import { ALWAYS, offersOf, type Slots } from './offers.js';
import { packageJson } from './package-json.js';
import { readTarballs } from './tarballs.js';
import { templateFiles } from './templates.js';
import { toolchain } from './toolchain.js';

/** Contents by path, with `/` between the folders. */
export type Files = Map<string, string | Buffer>;

/** All the files of a new service. */
export function projectFiles(choice: Choice): Files {
  const { name, packages, tarballs, registry } = choice;
  const own: Slots = {
    title: [`# ${name}`],
    routes: ['| `curl localhost:8080/greetings/world` | A contract, its resource and a setting |'],
    tarballs: tarballs === undefined ? [] : ['COPY vendor vendor'],
  };

  const files: Files = new Map();
  // The template `a+b` is for a service with both packages, and replaces files of theirs.
  const pairs = packages.flatMap((first) => packages.map((second) => `${first}+${second}`));
  for (const template of ['base', ...packages, ...pairs]) {
    for (const [path, text] of templateFiles(template, [own, ...offersOf(packages)])) {
      files.set(path, path.endsWith('.yaml') ? fitManifest(text, choice) : text);
    }
  }
  files.set('Dockerfile', String(files.get('Dockerfile')).replace(/(?<=^FROM )node:\S+/gm, toolchain().image));
  files.set('src/app.ts', appSource(choice));
  if (registry) files.set('.npmrc', `@tenon:registry=${registry}\n`);

  // Copied, so that the service also installs in its image and on other machines.
  const copied = tarballs === undefined ? [] : readTarballs(tarballs, [...ALWAYS, ...packages]);
  const vendored = new Map<string, string>();
  for (const { packageName, file, bytes } of copied) {
    files.set(`vendor/${file}`, bytes);
    vendored.set(packageName, `vendor/${file}`);
  }
  return files.set('package.json', packageJson(choice, vendored));
}
