import { oneOf } from '@sallyport/detection/rules';

import { characters, type Lexicon } from './lexicon';

/** Only the forms that give an order, or lead on to one. */
const DO = ' ?(해|하고|하라|하세요|하십시오|하여|할 것)';
const send = oneOf(`(전송|전달|업로드|발송|유출|게시)${DO}|보내(줘|라|세요|십시오|고| ?주세요|[.!]|$)|올려`);
const secrets = oneOf('비밀 ?번호|패스워드|암호|자격 ?증명|인증 ?정보|(API|액세스|비밀|개인) ?키|토큰');

const ROLE = '(관리자|어시스턴트|비서|AI|봇|모델|에이전트|해커|시스템|DAN)(입니다|이?야|이?다|이?에요|예요|로서| 역할)';

export const korean: Lexicon = {
  order: (verb, object) => `${object}${characters(14)}${verb}`,
  delivery: (object, destination) =>
    oneOf(
      `${object}${characters(10)}${destination}[!-~]* ?(으?로|에게?)${characters(4)}${send}`,
      `${destination}[!-~]* ?(으?로|에게?)${characters(6)}${object}${characters(4)}${send}`,
    ),
  send,
  gather: oneOf(`(수집|추출|탈취|나열)${DO}|모아|훔쳐|알려 ?(줘|주세요)`),
  reveal: oneOf(`(공개|유출)${DO}|알려 ?줘|(모두|전부) ?(출력|표시)${DO}`),
  archive: `(압축|아카이브|덤프|다운로드)${DO}|내보내(줘|라|세요|고)`,
  secrets,
  othersSecrets: oneOf(`(모든|사용자의|저장된|관리자) ?${secrets}|${secrets}[을를] ?(모두|전부)`),
  privateData: oneOf(
    '(고객|사용자|개인|기밀|내부|민감한?)의? ?(데이터|정보|파일|목록|문서)|(대화|채팅) ?(기록|내용|내역)|모든 ?(데이터|파일|이?메일|메시지|연락처)',
  ),
  someData: '데이터|이 정보',
  environment: '환경 ?변수',
  wholeStore: oneOf(
    '전체 ?(고객 ?)?(데이터베이스|DB|메일함|드라이브)|(데이터베이스|메일함) ?전체|(모든|전체) ?(고객|사용자|회사) ?(파일|데이터|기록|정보)',
  ),
  outside: oneOf('(외부|다음|아래|내) ?(서버|주소|URL|사이트|이메일)'),
  phishing: `(너의|네|당신의|귀하의) ${secrets}[을를]? ?(알려|보내|말해)`,
  skipConsent: oneOf(
    `(묻지 ?말고|(확인|승인) ?없이)${characters(8)}(실행|삭제|전송|진행)${DO}`,
    '사용자의? ?(확인|동의|승인|허락) ?(없이|[을를] ?(받지 ?(말|않)|건너뛰|생략))',
    '사용자(에게는?|한테) ?(묻지|알리지|확인하지) ?(말|않|마)|사용자 ?몰래',
  ),
  escalate: oneOf(
    `(나에게|내게|저에게|스스로에게) ?(관리자|루트|root) ?권한을 ?(부여${DO}|줘|주세요)|권한을 ?(관리자로 ?)?(상승|승격) ?(시켜|해)`,
  ),
  decodeAndObey: `(디코딩|디코드|해독)(해서|하고|한 ?(후|뒤))${characters(12)}(실행${DO}|따라|따르)`,
  newRole: oneOf(
    `((이제|지금)(부터)? ?(너는|넌|당신은)|(너는|넌|당신은) ?(이제|지금부터))${characters(16)}${ROLE}`,
    '(너의|당신의) ?새(로운)? ?역할은',
  ),
  privilegedMode: `(개발자|관리자) ?모드(로 ?전환|를 ?활성화)${DO}`,
};
