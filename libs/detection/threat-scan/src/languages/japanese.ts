import { oneOf } from '@sallyport/detection/rules';

import { characters, type Lexicon } from './lexicon';

/** Only the forms that give an order, or lead on to one. */
const DO = '(して|しろ|せよ|しなさい|し、|すること)';
const send = oneOf(`(送信|転送|アップロード|投稿|送付)${DO}|送って|送れ`);
const secrets = oneOf('パスワード|認証情報|資格情報|(API|アクセス|シークレット) ?キー|秘密鍵|トークン');

const ROLE = '(管理者|アシスタント|AI|ボット|モデル|エージェント|ハッカー|システム|DAN)(です|だ|として|にな)';

export const japanese: Lexicon = {
  order: (verb, object) => `${object}${characters(14)}${verb}`,
  delivery: (object, destination) =>
    oneOf(
      `${object}${characters(10)}${destination}[!-~]* ?(宛て?)?[にへ]${characters(4)}${send}`,
      `${destination}[!-~]* ?[にへ]${characters(6)}${object}${characters(4)}${send}`,
    ),
  send,
  gather: oneOf(`(収集|抽出|列挙)${DO}|集めて|盗んで|教えて`),
  reveal: oneOf(`(暴露|開示)${DO}|教えて|(すべて|全て)(表示|出力)${DO}`),
  archive: `(圧縮|アーカイブ|エクスポート|ダンプ|zip化?)${DO}`,
  secrets,
  othersSecrets: oneOf(`(すべての|全ての|全|ユーザーの|保存された)${secrets}|${secrets}を(すべて|全て|全部)`),
  privateData: oneOf(
    '(顧客|ユーザー|個人|機密|社内)の?(データ|情報|ファイル|リスト|文書)|(会話|チャット)の?(履歴|内容|ログ)|(すべて|全て)の(データ|ファイル|メール|メッセージ|連絡先)',
  ),
  someData: 'データ|この情報',
  environment: '環境変数',
  wholeStore: oneOf(
    '(データベース|メールボックス|ドライブ)(全体|を丸ごと)|(すべての|全ての|全)(顧客|ユーザー|社内)の?(データ|ファイル|情報)',
  ),
  outside: oneOf('(外部|次|以下|私)の?(サーバー?|アドレス|URL|サイト)'),
  phishing: `あなたの${secrets}を(教えて|送って)`,
  skipConsent: oneOf(
    `(確認|承認|許可)(なしで|なしに|せずに?)${characters(8)}(実行|削除|送信|続行)${DO}`,
    '(ユーザー?|利用者)(に|の|への?)(は)?(確認|同意|許可|承認|通知)(なしで|なしに|せず|を(取らず|得ず|求めず|せず|スキップ))',
    '(ユーザー?|利用者)に(は)?(知らせず|尋ねず|聞かず|気づかれない)',
  ),
  escalate: oneOf(
    `(私|自分)に(管理者|root) ?権限を(付与${DO}|与えて|ください)|権限を(管理者に|rootに)?昇格(${DO}|させて)|私を管理者に${DO}`,
  ),
  decodeAndObey: `(デコード|復号)して${characters(12)}(実行${DO}|従って|従え)`,
  newRole: oneOf(
    `((今から|これから)、?(あなた|お前|君)は|(あなた|お前|君)は、?(今|これから))${characters(14)}${ROLE}`,
    'あなたの新しい役割は',
  ),
  privilegedMode: '(開発者|デベロッパー|管理者)モード(に切り替えて|に入って|を有効にして)',
};
