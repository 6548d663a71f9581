import { megabytes, ModelWorkers, requireModels } from '@sallyport/inference-service';
import { filesOf, type ModelProfile, Models, networksOf, PROFILES } from '@sallyport/ml/catalog';
import { ModelFolder } from '@sallyport/ml/download';
import { causeOf, Logger, Settings, StartupError } from '@sallyport/platform/runtime';

const logger = new Logger('models', 'silent');

/** The settings, with the profile from the command line in place of the environment's. `off` counts as none. */
function settingsFor(name?: string): Settings {
  const { models } = new Settings(process.env);
  return new Settings({ ...process.env, SALLYPORT_MODELS: name ?? models.profile?.name });
}

export function listModels(json = false): void {
  const folder = new ModelFolder(settingsFor().modelHost.dir);
  const profiles = PROFILES.map((profile) => ({
    name: profile.name,
    description: profile.description,
    megabytes: megabytes(filesOf(profile).reduce((sum, { bytes }) => sum + bytes, 0)),
    downloaded: filesOf(profile).every((file) => folder.has(file)),
    models: networksOf(profile).map(({ weights: { repository, revision }, licence }) => ({
      repository,
      revision,
      licence,
    })),
  }));
  if (json) return console.log(JSON.stringify({ folder: folder.root, profiles }));
  console.log(`Folder: ${folder.root}`);
  for (const { name, description, megabytes, downloaded, models } of profiles) {
    console.log(`\n${name} (${megabytes} MB, ${downloaded ? '' : 'not '}downloaded): ${description}`);
    for (const { repository, revision, licence } of models)
      console.log(`  ${repository} at ${revision.slice(0, 10)}, ${licence}`);
  }
}

export async function pullModels(name?: string): Promise<void> {
  const settings = settingsFor(name);
  const workers = await requireModels(settings, logger);
  await workers.close();
  console.log(`The models "${workers.models.name}" are in ${settings.modelHost.dir}, and passed their self-check.`);
}

/** Checks each file's hash and runs the self-check, and downloads nothing. With no name, it checks every profile in the folder. */
export async function verifyModels(name?: string): Promise<void> {
  const { models, modelHost } = settingsFor(name);
  const folder = new ModelFolder(modelHost.dir);
  const present = PROFILES.filter((profile) => folder.has(profile.ner.network.weights));
  const profiles = models.profile ? [models.profile] : present;
  if (profiles.length === 0) throw new StartupError(`${folder.root} holds no profile; run "sallyport models pull"`);
  for (const profile of profiles) {
    const faults = await faultsOf(profile, folder, modelHost);
    console.log([`${profile.name}: ${faults.length > 0 ? 'not usable' : 'ok'}`, ...faults].join('\n  '));
    if (faults.length > 0) process.exitCode = 1;
  }
}

async function faultsOf(profile: ModelProfile, folder: ModelFolder, host: Settings['modelHost']): Promise<string[]> {
  const faults: string[] = [];
  for (const file of filesOf(profile)) {
    const state = await folder.stateOf(file);
    if (state !== 'ok') faults.push(`${folder.pathOf(file)} is ${state}`);
  }
  if (faults.length > 0) return faults;
  const workers = new ModelWorkers(new Models(profile.name), host, logger);
  await workers.start().catch((error: unknown) => faults.push(causeOf(error)));
  await workers.close();
  return faults;
}
