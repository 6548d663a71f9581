import { Settings } from './settings';

describe('Settings', () => {
  it('listens on loopback, with the documented limits, by default', () => {
    expect(new Settings({})).toMatchObject({
      host: '127.0.0.1',
      port: 8080,
      grpcPort: 50_051,
      limits: {
        bodyBytes: 32 * 2 ** 20,
        textBytes: 4 * 2 ** 20,
        jsonDepth: 64,
        attachments: 20,
        callTimeoutMs: 10_000,
      },
    });
  });

  it('reads values as env files leave them', () => {
    const env = {
      SALLYPORT_PORT: '"9000"\r\n',
      SALLYPORT_ADMIN_KEY: '',
      SALLYPORT_HOST: '[::1]',
      SALLYPORT_DATA_DIR: '~/d',
      HOME: '/h',
    };
    expect(new Settings(env)).toMatchObject({ port: 9000, adminKey: undefined, host: '::1', dataDir: '/h/d' });
  });

  it.each(['0', '65536', '80.5', '-1', '1e3', 'tcp://service:8080'])('refuses the port %s', (port) => {
    expect(() => new Settings({ SALLYPORT_PORT: port })).toThrow(
      /^SALLYPORT_PORT must be a whole number from 1 to 65535$/,
    );
  });
});

it('takes the TLS files all together or not at all', () => {
  const some = { SALLYPORT_TLS_CERT_FILE: '/tls/tls.crt', SALLYPORT_TLS_KEY_FILE: '"/tls/tls.key"\n' };
  expect(new Settings({}).tls).toBeUndefined();
  expect(() => new Settings(some)).toThrow('SALLYPORT_TLS_CA_FILE must be set, as SALLYPORT_TLS_CERT_FILE is');
  expect(new Settings({ ...some, SALLYPORT_TLS_CA_FILE: '/tls/ca.crt' }).tls).toEqual({
    certFile: '/tls/tls.crt',
    keyFile: '/tls/tls.key',
    caFile: '/tls/ca.crt',
  });
});
