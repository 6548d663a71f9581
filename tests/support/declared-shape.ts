import { ERROR_SCHEMAS, familyOf, type Route, ROUTES } from '@sallyport/contracts/http-api';
import { canonicalJson } from '@sallyport/platform/audit-records';

/** A fixed path wins over one with a parameter, as in the router. */
function routeFor(method: string, path: string): Route | undefined {
  const bare = path.replace(/\/?(\?.*)?$/, '');
  const routes = ROUTES.filter(({ methods }) => methods.some((each) => each === method));
  return (
    routes.find((route) => route.path === bare) ??
    routes.find((route) => new RegExp(`^${route.path.replace(/\{\w+\}/g, '[^/]+')}$`).test(bare))
  );
}

/** Throws unless a body is its route's response or its family's error, with no field that they do not declare. */
export function requireDeclaredShape(method: string, path: string, status: number, body: unknown): void {
  const route = routeFor(method, path);
  const schemas = [
    ...(route?.response && (route.statuses ?? [200]).includes(status) ? [route.response] : []),
    ...(status >= 400 ? [ERROR_SCHEMAS[familyOf(path)]] : []),
  ];
  const results = schemas.map((schema) => schema.safeParse(body));
  if (results.some(({ success, data }) => success && canonicalJson(data) === canonicalJson(body))) return;
  const [first] = results;
  const why = first ? (first.error?.message ?? 'it has a field that is not declared') : 'its status is not declared';
  throw new Error(
    `${method} ${path} answered ${status} outside its schema: ${why}\n${JSON.stringify(body).slice(0, 2000)}`,
  );
}
