import { DEFAULT_PROFILE, PROFILES } from '@sallyport/ml/catalog';
import { Argument, type Command } from 'commander';

export function modelCommands(program: Command): void {
  const models = program
    .command('models')
    .description('prepare the folder of models, which can then be copied to a machine with no network')
    .addHelpText('afterAll', '\nSALLYPORT_MODEL_DIR names the folder.');
  const actions = () => import('../models/commands');
  const profileArgument = (fallback: string): Argument =>
    new Argument('[profile]', `the default is ${fallback}`).choices(PROFILES.map(({ name }) => name));

  models
    .command('list')
    .description('show each profile, its models and their licences')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => (await actions()).listModels(json));

  models
    .command('pull')
    .description('download what is missing or corrupt')
    .addArgument(profileArgument(`SALLYPORT_MODELS, or else ${DEFAULT_PROFILE.name}`))
    .action(async (name?: string) => (await actions()).pullModels(name));

  models
    .command('verify')
    .description('check every file and run the self-check, with no download')
    .addArgument(profileArgument('all that are there'))
    .action(async (name?: string) => (await actions()).verifyModels(name));
}
