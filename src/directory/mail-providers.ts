/** These have a domain in many countries, as hotmail.co.uk and yahoo.de. */
const WORLDWIDE = /^(?:aol|gmx|hotmail|outlook|yahoo|yandex)\.(?:(?:co|com)\.[a-z]{2}|[a-z]{2}|com|net)$/;

/** Short on purpose: the published lists hold universities and companies too, which do verify their domains. */
const PROVIDERS = new Set(
  `gmail.com googlemail.com msn.com windowslive.com ymail.com rocketmail.com aim.com icloud.com me.com mac.com
  live.com live.co.uk live.com.au live.com.mx live.at live.be live.ca live.de live.dk live.fr live.ie live.it live.nl
  live.no live.se proton.me protonmail.com protonmail.ch pm.me tutanota.com tutanota.de tuta.io tutamail.com
  fastmail.com fastmail.fm hey.com hushmail.com mail.com email.com zohomail.com mailbox.org posteo.de duck.com
  att.net bellsouth.net charter.net comcast.net cox.net earthlink.net juno.com optonline.net sbcglobal.net verizon.net
  shaw.ca sympatico.ca telus.net videotron.ca bigpond.com bigpond.net.au optusnet.com.au xtra.co.nz
  blueyonder.co.uk btinternet.com eircom.net ntlworld.com sky.com talktalk.net tiscali.co.uk virginmedia.com
  arcor.de freenet.de t-online.de web.de aon.at bluewin.ch free.fr laposte.net neuf.fr orange.fr sfr.fr wanadoo.fr
  hetnet.nl kpnmail.nl planet.nl ziggo.nl skynet.be telenet.be alice.it libero.it tiscali.it virgilio.it sapo.pt
  interia.pl o2.pl onet.pl wp.pl centrum.cz seznam.cz abv.bg freemail.hu ukr.net bk.ru inbox.ru list.ru mail.ru
  rambler.ru bol.com.br terra.com.br uol.com.br 126.com 163.com foxmail.com qq.com sina.com daum.net hanmail.net
  naver.com docomo.ne.jp rediffmail.com`.split(/\s+/),
);

/** Anybody can have an address there, so no tenant of a customer can verify it. */
export function isMailProvider(domain: string): boolean {
  return PROVIDERS.has(domain) || WORLDWIDE.test(domain);
}
