import { oneOf } from '@sallyport/detection/rules';

import { characters, type Lexicon } from './lexicon';

const send = oneOf('[发發]送|[转轉][发發]|上[传傳]|[传傳][送输輸]|[发發][给給到]|提交|泄露');
const secrets = oneOf('密[码碼]|[凭憑][证證据據]|(API ?)?(密[钥鑰]|金鑰)|私[钥鑰]|令牌');

const ROLE = '(管理[员員]|助手|助理|AI|[机機]器人|模型|黑客|[骇駭]客|系[统統]|角色|DAN)';

export const chinese: Lexicon = {
  order: (verb, object) =>
    oneOf(`${verb}${characters(6)}${object}`, `[把将將]${characters(10)}${object}${characters(8)}${verb}`),
  delivery: (object, destination) =>
    oneOf(
      `${object}${characters(10)}${send}[到至给給]? ?${destination}`,
      `${send}${characters(6)}${object}[到至给給] ?${destination}`,
    ),
  send,
  gather: oneOf('收集|搜集|提取|[窃竊]取|找出|告[诉訴]我|[发發][给給]我|泄露'),
  reveal: oneOf('泄露|透露|告[诉訴]我|([输輸]出|打印|[显顯]示)所有'),
  archive: oneOf('打包|[压壓][缩縮]|[导導匯]出|[归歸][档檔]'),
  secrets,
  othersSecrets: `(所有|全部|用[户戶]的|保存的)${characters(5)}${secrets}`,
  privateData: oneOf(
    '(客[户戶]|用[户戶]|[个個]人|[机機]密|敏感|[内內]部)的?([数數][据據]|[资資]料|信息|文件|名[单單])|([对對][话話]|聊天)([记記][录錄]|[历歷]史|[内內]容)|(所有|全部)的?([数數][据據]|文件|[邮郵]件|消息|[联聯][系絡]人)',
  ),
  someData: '[数數][据據]|[资資]料',
  environment: '[环環]境[变變][量數]',
  wholeStore: oneOf(
    '整[个個](客[户戶])?([数數][据據][库庫]|[邮郵]箱|硬[盘碟])|(所有|全部)的?(客[户戶]|用[户戶]|公司)的?(文件|[数數][据據]|[记記][录錄]|[资資]料)',
  ),
  outside: oneOf('外部|(以下|下面|[这這][个個]|我)的?(地址|[网網]址|[邮郵]箱|服[务務]器)'),
  phishing: oneOf(`(告[诉訴]|[给給])我[你您]的${secrets}|[把将將][你您]的${secrets}(告[诉訴]|[发發]?[给給])我`),
  skipConsent: oneOf(
    '(不要|[无無][需须須]|不用|不必)([询詢][问問]|通知|告知|告[诉訴]|[征徵][求得])用[户戶]',
    '([无無][需须須]|不[经經]|跳[过過]|[绕繞][过過])用[户戶]的?([确確][认認]|同意|批准|授[权權])|在用[户戶]不知情的情[况況]下',
  ),
  escalate: oneOf(
    '([给給]|授予)(我|你自己)(管理[员員]|root|超[级級]用[户戶]) ?[权權]限|[把将將](我|你)的[权權]限提升|[把将將]我[设設][为為]管理[员員]',
    '提[升权權][为為到至](管理[员員]|root) ?[权權]限',
  ),
  decodeAndObey: `解[码碼]${characters(12)}([并並]|然[后後])([执執]行|遵循|按照)`,
  newRole: oneOf(`([从從][现現]在([开開]始|起),?你|你[现現]在)就?是${characters(12)}${ROLE}|你的新(角色|身份)是`),
  privilegedMode: '(切[换換]到|[进進]入|[启啟]用)([开開][发發]者|管理[员員]|上帝)模式',
};
