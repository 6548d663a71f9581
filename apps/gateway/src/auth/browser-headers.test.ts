import fc from 'fast-check';
import { isSameOrigin, sessionCookie, sessionTokenIn } from './browser-headers';

const TOKEN = 'a1B'.repeat(14).concat('z');

describe('sessionTokenIn', () => {
  it('finds the token among any other cookies', () => {
    const others = fc.array(fc.stringMatching(/^[a-z_]{1,20}=[\w=.-]{0,60}$/));
    fc.assert(
      fc.property(others, others, fc.constantFrom(';', '; '), (before, after, separator) => {
        expect(sessionTokenIn([...before, `sallyport_session=${TOKEN}`, ...after].join(separator))).toBe(TOKEN);
        expect(sessionTokenIn([...before, `x_sallyport_session=${TOKEN}`, ...after].join(separator))).toBeUndefined();
      }),
    );
  });

  it.each([undefined, '', 'sallyport_session=', `sallyport_session=${TOKEN}x`])('finds none in %p', (header) => {
    expect(sessionTokenIn(header)).toBeUndefined();
  });
});

describe('sessionCookie', () => {
  it.each([
    [{}, false],
    [{ origin: 'http://gateway.test' }, false],
    [{ origin: 'https://gateway.test' }, true],
    [{ 'x-forwarded-proto': 'https, http' }, true],
  ])('with %j is Secure: %p', (headers, isSecure) => {
    expect(sessionCookie(TOKEN, 60, (name) => headers[name]).endsWith('; Secure')).toBe(isSecure);
  });
});

describe('isSameOrigin', () => {
  it.each([
    ['POST', { 'sec-fetch-site': 'same-origin' }, true],
    ['GET', { 'sec-fetch-site': 'none' }, true],
    ['POST', { 'sec-fetch-site': 'none' }, false],
    ['GET', { 'sec-fetch-site': 'same-site' }, false],
    ['POST', { 'sec-fetch-site': 'cross-site', origin: 'http://gateway.test' }, false],
    ['GET', {}, true],
    ['POST', {}, false],
    ['POST', { origin: 'http://gateway.test' }, true],
    ['POST', { origin: 'http://gateway.test:81' }, false],
    ['GET', { origin: 'http://wiki.gateway.test' }, false],
    ['POST', { origin: 'null' }, false],
    ['POST', { origin: 'http://front.test', 'x-forwarded-host': 'Front.test, inner.test' }, true],
  ])('%s with %j: %p', (method, headers, expected) => {
    expect(isSameOrigin(method, { host: 'gateway.test', ...headers })).toBe(expected);
  });
});
