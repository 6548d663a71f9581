import { HEX, sample } from '../support/samples';
import { vendorKey, type VendorKey } from './vendor-key';

const KEYS: readonly VendorKey[] = [
  {
    name: 'github-token',
    is: 'A GitHub personal, OAuth, app or refresh token',
    pattern: /ghs_\d+_[\w-]+\.[\w-]+\.[\w-]+|gh[pousr]_[a-zA-Z\d]{36,}/,
    samples: () => [`ghp_${sample(36)}`, `ghs_${sample(36)}`, `ghs_4821_${sample(36)}.${sample(90)}.${sample(86)}`],
  },
  {
    name: 'github-fine-grained-token',
    is: 'A fine-grained GitHub personal access token',
    pattern: /github_pat_\w{60,}/,
    samples: () => [`github_pat_${sample(22)}_${sample(59)}`],
  },
  {
    name: 'gitlab-token',
    is: 'A GitLab personal, deploy, runner, trigger, job or agent token',
    pattern:
      /\b(?:gl(?:pat|dt|rtr?|cbt|ptt|ft|imt|agent|oas|soat|ffct|wt)-|GR1348941)[\w-]{20,}(?:(?:\.[\da-z]{2})?\.[\da-z]{9}\b)?/,
    samples: () => [
      `glpat-${sample(20)}`,
      `glwt-${sample(20)}`,
      `GR1348941${sample(20)}`,
      `glrt-${sample(27)}.01.${sample(9, HEX)}`,
    ],
  },
  {
    name: 'bitbucket-app-password',
    is: 'A Bitbucket app password',
    pattern: /\bATBB[\w=.-]{24,}[A-Z\d]{8}\b|\bATBB[a-zA-Z\d]{32}\b/,
    samples: () => [`ATBB${sample(32)}`, `ATBB${sample(12)}_${sample(14)}${sample(8, HEX).toUpperCase()}`],
  },
  {
    name: 'atlassian-api-token',
    is: 'An Atlassian API or access token',
    pattern: /AT[AC]TT3[\w=-]{100,}/,
    samples: () => [`ATATT3${sample(120)}`],
  },
  {
    name: 'npm-token',
    is: 'An npm access token',
    pattern: /npm_[a-zA-Z\d]{36,}/,
    samples: () => [`npm_${sample(36)}`],
  },
  {
    name: 'pypi-token',
    is: 'A PyPI upload token',
    pattern: /pypi-AgE[\w-]{50,}/,
    samples: () => [`pypi-AgE${sample(90)}`],
  },
  {
    name: 'rubygems-api-key',
    is: 'A RubyGems API key',
    pattern: /rubygems_[\da-f]{48,}/,
    samples: () => [`rubygems_${sample(48, HEX)}`],
  },
  {
    name: 'nuget-api-key',
    is: 'A NuGet API key',
    pattern: /\boy2[a-z\d]{43}\b/,
    samples: () => [`oy2${sample(43).toLowerCase()}`],
  },
  {
    name: 'docker-hub-token',
    is: 'A Docker Hub access token',
    pattern: /dckr_[po]at_[\w-]{27,}/,
    samples: () => [`dckr_pat_${sample(27)}`],
  },
  {
    name: 'artifactory-token',
    is: 'A JFrog Artifactory API key or reference token',
    pattern: /\b(?:AKCp[a-zA-Z\d]{69}|cmVmd[a-zA-Z\d]{59})\b/,
    samples: () => [`AKCp${sample(69)}`],
  },
  {
    name: 'circleci-token',
    is: 'A CircleCI personal or project token',
    pattern: /CCIP(?:AT|RJ)_[a-zA-Z\d]{21,22}_[\da-f]{40}/,
    samples: () => [`CCIPAT_${sample(22)}_${sample(40, HEX)}`],
  },
  {
    name: 'postman-api-key',
    is: 'A Postman API key',
    pattern: /PMAK-[\da-f]{24}-[\da-f]{34}/,
    samples: () => [`PMAK-${sample(24, HEX)}-${sample(34, HEX)}`],
  },
  {
    name: 'linear-api-key',
    is: 'A Linear API key',
    pattern: /lin_(?:api|oauth)_[a-zA-Z\d]{40,}/,
    samples: () => [`lin_api_${sample(40)}`],
  },
];

export const codeHostingKeyRules = KEYS.map(vendorKey);
