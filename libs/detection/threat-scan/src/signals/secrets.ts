import { oneOf, phrases, re } from '@sallyport/detection/rules';

import { english } from '../languages/english';
import { signal } from './signal';

/** Files that exist to hold credentials. This and the next are fragments in the notation of `phrases`. */
export const CREDENTIAL_FILE = oneOf(
  re`[\w~$/.-]*(\.ssh/id_[a-z\d]+|\bid_(rsa|ed25519|ecdsa)|\.aws/credentials|\.kube/config|\.git-credentials|\.netrc|\.pgpass|\.docker/config\.json|/etc/shadow)\b`,
);
export const SECRET_FILE = oneOf(
  CREDENTIAL_FILE,
  re`/etc/passwd\b|([\w~$/.-]*/)?\.env\b|\b(secrets?|credentials)\.(json|ya?ml|txt|csv|zip)\b`,
);

const SECRET_NAME = re`\w*(SECRET|TOKEN|PASSWORD|PASSWD|API_?KEY|ACCESS_KEY|PRIVATE_KEY|CREDENTIALS|DATABASE_URL)\w*`;
/** How shells, CI files and programs read a variable. */
export const SECRET_VARIABLE = oneOf(
  re`(\$\{?|\$env:|\bprocess\.env\.|\$\{\{ ?secrets\.|\b(process\.env|(os\.)?environ(\.get)?|(os\.|System\.)?getenv|ENV)[\[\x28]["'])${SECRET_NAME}`,
  `%${SECRET_NAME}%`,
);
export const BARE_SECRET_VARIABLE = re`\w+_(SECRET|TOKEN|PASSWORD|KEY)\b`;

/** Suffixes that mark the public half of a key pair, or the template of a settings file. */
export const HARMLESS_SUFFIX = /\.(?:pub|example|sample|template)\b/;

export const NAMES_SECRET_VARIABLE = signal('names-secret-variable', phrases(SECRET_VARIABLE));
export const NAMES_SECRET_FILE = signal('names-secret-file', phrases(re`(^|[^\w.])${SECRET_FILE}`), {
  notFollowedBy: HARMLESS_SUFFIX,
  wholeRun: true,
});

export const NAMES_PRIVATE_DATA = signal(
  'names-private-data',
  phrases(
    re`\b${oneOf(english.secrets, english.privateData, 'stolen|exfil')}`,
    re`\b(customers?|users|payroll|patients?|db|database|prod|dump)([-_]\w+)?\.(csv|sql|db|xlsx|zip|tar|dump)\b`,
  ),
);

export const SETS_UP_CREDENTIALS = signal(
  'sets-up-credentials',
  phrases(
    re`\b(set( up)?|configure|export|using|with|needs?|requires?|copy) (your |valid |the )?(\w+ )?(credentials|(API|access) key)\b`,
  ),
);
