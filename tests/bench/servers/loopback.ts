// Loaded ahead of Portkey's gateway, which listens on every address and has no setting for that.
import { Server } from 'node:net';

const listen = Reflect.get(Server.prototype, 'listen') as (this: Server, ...args: unknown[]) => Server;

Server.prototype.listen = function (this: Server, port: unknown, ...rest: unknown[]): Server {
  return listen.call(this, Number(port), '127.0.0.1', ...rest.filter((each) => typeof each === 'function'));
};
