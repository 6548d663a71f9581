import { type Command, InvalidArgumentError } from 'commander';

const MAX_GATEWAYS = 64;

function gatewayCount(value: string): number {
  if (!/^[1-9]\d*$/.test(value) || Number(value) > MAX_GATEWAYS)
    throw new InvalidArgumentError(`It must be from 1 to ${MAX_GATEWAYS}.`);
  return Number(value);
}

function seconds(value: string): number {
  if (!/^\d{1,6}$/.test(value)) throw new InvalidArgumentError('It must be a whole number of seconds.');
  return Number(value);
}

export function runningCommands(program: Command): void {
  program
    .command('serve')
    .description('run every service in one process, on an embedded database')
    .action(async () => (await import('../serve')).serve());

  program
    .command('mesh')
    .description('run each service as a process, over gRPC, NATS and PostgreSQL')
    .option('--gateways <count>', 'gateways, on consecutive ports', gatewayCount, 1)
    .action(async ({ gateways }: { gateways: number }) => (await import('../mesh/mesh')).mesh(gateways));

  program
    .command('migrate')
    .description('prepare the database at DATABASE_URL and the NATS at NATS_URL for the services, then exit')
    .option('--wait <seconds>', 'how long to wait for the two servers', seconds, 300)
    .action(async ({ wait }: { wait: number }) => (await import('../migrate')).migrate(wait));

  program
    .command('service')
    .description('run one member of the mesh, under a supervisor of your own')
    .argument('<name>', 'gateway, scanner, inference, policy, toolguard, admin, kill-switch or audit')
    .action(async (name: string) => (await import('../service')).service(name));

  program
    .command('demo')
    .description('see the proxy at work against a scripted provider; needs no key and keeps nothing')
    .action(async () => (await import('../demo/demo')).demo());
}
