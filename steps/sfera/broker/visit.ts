/** One scenario at the broker of a DAS-TS: the DAS-OB that it is about, and those who watch. */

import type { Packet } from 'mqtt-packet';
import type { UserProperties } from '../../../src/adapters/mqtt/client.js';
import { DAY_MS } from '../../../src/common/units.js';
import type { Recorder } from '../../../src/harness/recorder.js';
import { linkEvidence } from '../../../src/harness/sfera/evidence.js';
import {
  type Identity,
  isGranted,
  type Letter,
  letterOf,
  type Party,
} from '../../../src/harness/sfera/party.js';
import type { Approach, Rig } from '../../../src/harness/sfera/rig.js';
import { usualTrainOf } from '../../../src/harness/sfera/sfera-target.js';
import type { Closable, ScenarioContext } from '../../../src/harness/suite.js';
import {
  type Content,
  groundEvent,
  groundReply,
  handshakeRequest,
  journeyProfile,
  messageOf,
  messageResponse,
  trainIdentification,
} from '../../../src/protocols/sfera/messages.js';
import {
  formatTrain,
  type Place,
  parseTopic,
  type Scope,
  type Train,
  topicRoot,
} from '../../../src/protocols/sfera/topics.js';
import { assume, given } from '../outcomes.js';

const UUID_BYTES = 16;

export interface Publication {
  topic: string;
  letter: Letter;
  answer: Packet | undefined;
  /** Absent when the target has no backend. */
  reader: Party | undefined;
}

function uuidOf(bytes: Buffer): string {
  return bytes.toString('hex').replace(/(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
}

function trainsAround(usual: Train & { number: string }): Record<string, Train> {
  const { number, date } = usual;
  return {
    TRAIN: usual,
    'OTHER-TRAIN': { date, number: number.replace(/^./, (first) => (first === '9' ? '8' : '9')) },
    'OTHER-DATE': { number, date: new Date(Date.parse(date) + DAY_MS).toISOString().replace(/T.*/, '') },
    'LONGER-NUMBER': { date, number: `${number}0` },
    'WITH-ADDITION': { ...usual, additional: '1' },
    'TAF-TAP-TRAIN': { date, core: '--RAILPROOF1', variant: '01' },
  };
}

export class Visit {
  readonly recorder: Recorder;
  readonly trains: Record<string, Train>;
  readonly deviceId: string;
  readonly resources: Closable[] = [];
  /** The DAS-OB that the steps call "it". */
  subject: Party | undefined;
  publication: Publication | undefined;
  suback: Packet | undefined;
  /** What the trackside has published. */
  notice: Letter | undefined;
  /** What the DAS-TS has made of the last message. */
  fate: { isTaken: boolean; observed: string } | undefined;
  private readonly names: Partial<Record<string, string>>;
  private readonly parties: { title: string; party: Party }[] = [];
  private trackside: { party: Party; mark: number } | undefined;

  constructor(
    readonly rig: Rig,
    private readonly context: ScenarioContext,
  ) {
    const { sfera } = rig;
    this.recorder = context.recorder;
    this.trains = trainsAround(usualTrainOf(sfera));
    this.deviceId = this.newClientId();
    this.names = {
      ROOT: topicRoot(sfera),
      RU: sfera.undertakings[0],
      'OTHER-RU': sfera.undertakings[1],
      DEVICE: this.deviceId,
      'OTHER-DEVICE': this.newClientId(),
      ...Object.fromEntries(
        Object.entries(this.trains).map(([name, train]) => [name, formatTrain(train, sfera)]),
      ),
    };
  }

  get it(): Party {
    return given(this.subject, 'a DAS-OB');
  }

  newClientId(): string {
    return uuidOf(this.context.random.bytes(UUID_BYTES));
  }

  /** Puts the target's values in the place of the levels that are written in capitals. */
  resolve(text: string): string {
    return text
      .split('/')
      .map((level) => this.names[level] ?? level)
      .join('/');
  }

  scopeOf(company: string, train: string): Scope {
    return { company: this.resolve(company), train: this.resolve(train) };
  }

  /** Its traffic becomes evidence, and it leaves with the end of the scenario. */
  adopt(title: string, party: Party): Party {
    this.parties.push({ title, party });
    return party;
  }

  /** The DAS-OB of the scenario tries to connect. */
  async attempt(identity: Identity, approach?: Approach): Promise<Party> {
    this.subject = this.adopt('the DAS-OB', await this.rig.connect(identity, approach));
    return this.subject;
  }

  /** A further DAS-OB, with a valid token. */
  async join(title: string, identity: Identity): Promise<Party> {
    return this.requireAccepted(this.adopt(title, await this.rig.connect(identity)));
  }

  requireAccepted(party: Party): Party {
    assume(party.wasAccepted, 'a connection with a valid token', party.tell(party.connack));
    return party;
  }

  async requireSubscribed(party: Party, topic: string): Promise<Party> {
    const answer = await party.subscribe([topic]);
    assume(isGranted(answer), 'a subscription to a topic of its own', party.tell(answer));
    return party;
  }

  async backend(): Promise<Party> {
    const party = await this.rig.backend();
    this.trackside ??= { party, mark: party.link.traffic.count };
    return party;
  }

  letterWith(content: Content, sender = this.rig.scope.company, recipient = this.rig.sfera.company): Letter {
    const { xmlVersion } = this.rig.sfera;
    return letterOf(
      messageOf({ xmlVersion, sender, recipient, sourceDevice: 'railproof', nowMs: Date.now() }, content),
    );
  }

  /** A valid message of the kind that belongs on a topic. */
  letterFor(topic: string): Letter {
    const { channel, company, train } = this.placeOf(topic);
    const { sfera } = this.rig;
    const named =
      Object.values(this.trains).find((known) => formatTrain(known, sfera) === train) ?? usualTrainOf(sfera);
    const event = groundEvent(journeyProfile(trainIdentification(sfera.xmlVersion, company, named)));
    return channel === 'B2G'
      ? this.letterWith(handshakeRequest(true), company)
      : this.letterWith(
          channel === 'event' ? event : groundReply(messageResponse('G2B')),
          sfera.company,
          company,
        );
  }

  /** Someone who may read a topic, and does. */
  async readerOf(topic: string): Promise<Party> {
    const backend = await this.backend();
    return this.placeOf(topic).channel === 'B2G'
      ? backend
      : this.requireSubscribed(await this.ownerOf(topic), topic);
  }

  /** Someone who may publish on a topic does so. */
  async post(topic: string): Promise<Letter> {
    const author = this.placeOf(topic).channel === 'B2G' ? await this.ownerOf(topic) : await this.backend();
    const letter = this.letterFor(topic);
    const answer = await author.publish(topic, letter);
    assume(answer?.cmd === 'pubcomp', 'a permitted message that is taken', author.tell(answer));
    return letter;
  }

  /**
   * A permitted message, which shows that the broker delivers. MQTT 5, 4.6 orders only what one client publishes on one
   * topic with one QoS, so it may overtake any other: a step that expects a message must await that message itself.
   */
  async sendControl(topic: string, reader: Party): Promise<Letter> {
    const letter = await this.post(topic);
    assume(await reader.awaitLetter(letter), 'a permitted message that is delivered', 'it was not');
    return letter;
  }

  /** Gives the broker time to send the DAS-OB what it has for it. Another topic may still lag behind. */
  async drain(): Promise<void> {
    const { it } = this;
    const topic = it.topic('G2B');
    if (it.isConnected && !/[+#]/.test(topic) && isGranted(await it.subscribe([topic]))) {
      await it.awaitLetter(await this.post(topic));
    }
    await (it.isConnected ? it.client.ping() : undefined);
  }

  async publish(
    topic: string,
    letter = this.letterFor(topic),
    properties?: UserProperties,
  ): Promise<Publication> {
    const reader = this.rig.sfera.backend && (await this.readerOf(topic));
    this.publication = { topic, letter, reader, answer: await this.it.publish(topic, letter, properties) };
    return this.publication;
  }

  async conclude(): Promise<void> {
    for (const { title, party } of this.parties) {
      this.recorder.attach(linkEvidence(title, party.link));
      party.leave();
    }
    if (this.trackside) {
      this.recorder.attach(linkEvidence('the trackside', this.trackside.party.link, this.trackside.mark));
    }
    await Promise.all(this.resources.map((resource) => resource.close()));
  }

  private placeOf(topic: string): Place {
    return given(parseTopic(this.rig.sfera, topic), 'a topic of SFERA');
  }

  /** A client id is there only once, so the DAS-OB of the scenario loses its connection to an owner who has the same. */
  private async ownerOf(topic: string): Promise<Party> {
    const { clientId, company, train } = this.placeOf(topic);
    const identity = this.rig.identityOf({ company, train }, clientId || this.newClientId());
    return this.join('a DAS-OB that is entitled to the topic', identity);
  }
}
