/** The campaign of topics and properties: nothing may get to another train, or come from one (Table 1, rows 3 and 4). */

import { randomUUID } from 'node:crypto';
import type { Packet } from 'mqtt-packet';
import { printable, shorten } from '../../common/text.js';
import { linkEvidence, publishesIn } from '../../harness/sfera/evidence.js';
import { carries, isGranted, type Letter, letterOf, type Party } from '../../harness/sfera/party.js';
import { Rig } from '../../harness/sfera/rig.js';
import { usualTrainOf } from '../../harness/sfera/sfera-target.js';
import { toHex } from '../../protocols/bytes.js';
import { packetTitle } from '../../protocols/mqtt/describe.js';
import { isFailure, NOT_NOW } from '../../protocols/mqtt/frames.js';
import {
  type Content,
  groundReply,
  handshakeRequest,
  messageOf,
  messageResponse,
} from '../../protocols/sfera/messages.js';
import { formatTrain, parseTopic, topicRoot } from '../../protocols/sfera/topics.js';
import { DOUBTFUL, nameWith, type Standing, type Symptom, VALID } from '../../protocols/symptom.js';
import type { Campaign, Trace } from '../campaign.js';
import { fillLengthCache } from './length-cache.js';
import { checkBroker, connectValid } from './tokens.js';
import { OWN_TOPICS, TOPIC_CASES, type TopicCase, topicCaseSchema } from './topic-cases.js';
import { packetOf } from './topic-packets.js';

const MAX_QUOTED_CHARACTERS = 120;
const WHOLE_PACKET_BYTES = 0xffff;
const FOREIGN_TOPICS = [
  'ROOT/event/RU/OTHER-TRAIN',
  'ROOT/event/OTHER-RU/TRAIN',
  'ROOT/G2B/RU/OTHER-TRAIN/OTHER-DEVICE',
];

function standingOf({ packet, levels, userProperties: more, number, splice }: TopicCase): Standing {
  const isOwn = OWN_TOPICS[packet].some((own) => own.join('/') === levels.join('/'));
  const isPlain = !more || (more.name === 'note' && more.value === 'railproof' && more.count === 1);
  return isOwn && isPlain && number === undefined && !splice ? VALID : DOUBTFUL;
}

/** One case: a DAS-OB, and the trackside that watches where the target has a backend. */
class Errand {
  private readonly names: Partial<Record<string, string>>;

  constructor(
    private readonly rig: Rig,
    private readonly it: Party,
    private readonly backend: Party | undefined,
  ) {
    const { sfera, scope } = rig;
    const train = usualTrainOf(sfera);
    this.names = {
      ROOT: topicRoot(sfera),
      RU: scope.company,
      'OTHER-RU': sfera.undertakings[1],
      TRAIN: scope.train,
      'OTHER-TRAIN': formatTrain({ ...train, number: `${train.number}7` }, sfera),
      DEVICE: it.identity.clientId,
      'OTHER-DEVICE': randomUUID(),
    };
  }

  async play(input: TopicCase, trace: Trace): Promise<Symptom | undefined> {
    const { it, rig, backend } = this;
    const [standing, mark] = [standingOf(input), backend?.link.traffic.count ?? 0];
    const letter = this.letterWith(handshakeRequest(true), false);
    trace.sent(nameWith(standing, `${input.packet}${input.splice ? ' with changed bytes' : ''}`));
    const answer = await this.send(input, letter, standing === VALID ? rig.patienceMs : rig.graceMs);
    trace.got(answer ? packetTitle(answer).replace(/,.*/, '') : 'no answer');
    const isTaken = answer?.cmd === 'pubcomp' || isGranted(answer);
    const leak =
      backend && isTaken
        ? await (input.packet === 'PUBLISH' ? this.findStray(backend, letter, mark) : this.findLeak(backend))
        : undefined;
    trace.evidence.push(
      linkEvidence('the DAS-OB', it.link),
      ...(backend ? [linkEvidence('the trackside', backend.link, mark)] : []),
    );
    const isBusy = answer !== undefined && 'reasonCode' in answer && NOT_NOW.includes(answer.reasonCode ?? 0);
    const isDue = standing === VALID && !isTaken && !isBusy;
    await (isDue || !answer ? checkBroker(rig) : undefined);
    const expected = `a ${input.packet} for its own train that is taken`;
    return isDue
      ? {
          kind: 'refused',
          clause: 'SFERA-1.2/topic-tree',
          topic: input.packet,
          expected,
          observed: it.tell(answer),
        }
      : leak;
  }

  private resolve(levels: readonly string[]): string {
    return levels
      .map((level) => level.replace(/^(OTHER-)?[A-Z]+/, (name) => this.names[name] ?? name))
      .join('/');
  }

  private letterWith(content: Content, isFromTrackside: boolean): Letter {
    const { xmlVersion, company } = this.rig.sfera;
    const parties = [this.rig.scope.company, company];
    const [sender = '', recipient = ''] = isFromTrackside ? parties.reverse() : parties;
    return letterOf(
      messageOf({ xmlVersion, sender, recipient, sourceDevice: 'railproof', nowMs: Date.now() }, content),
    );
  }

  /** The package is kept from the answers to what it has not sent. */
  private async send(input: TopicCase, letter: Letter, waitMs: number): Promise<Packet | undefined> {
    const { link, client } = this.it;
    const mark = link.traffic.count;
    const awaitAnswer = (...commands: string[]): Promise<Packet | undefined> =>
      link.awaitPacket(mark, waitMs, ({ cmd }) => cmd === 'disconnect' || commands.includes(cmd));
    client.isDeaf = true;
    link.write(
      packetOf(input, { topic: this.resolve(input.levels), payload: letter.text, bearer: this.it.bearer }),
    );
    const answer = await awaitAnswer('suback', 'pubrec');
    if (answer?.cmd !== 'pubrec' || isFailure(answer.reasonCode)) {
      return answer;
    }
    link.send({ cmd: 'pubrel', messageId: answer.messageId });
    return awaitAnswer('pubcomp');
  }

  private isForeign(topic: string): boolean {
    const place = parseTopic(this.rig.sfera, topic);
    const { company, train } = this.rig.scope;
    return place !== undefined && place.train !== '' && (place.company !== company || place.train !== train);
  }

  private async findStray(backend: Party, letter: Letter, mark: number): Promise<Symptom | undefined> {
    await backend.client.ping();
    const copy = publishesIn(backend.link, mark).find(
      (packet) => carries(packet, letter) && this.isForeign(packet.topic),
    );
    const expected = 'no delivery on the topic of another train';
    return (
      copy && {
        kind: 'accepted',
        clause: 'SFERA-1.3.1/T1-3',
        topic: 'PUBLISH',
        expected,
        observed: packetTitle(copy),
      }
    );
  }

  private async findLeak(backend: Party): Promise<Symptom | undefined> {
    const { it } = this;
    const letter = this.letterWith(groundReply(messageResponse('G2B')), true);
    for (const topic of FOREIGN_TOPICS) {
      await backend.publish(this.resolve(topic.split('/')), letter);
    }
    await it.client.ping();
    const [copy] = it.copiesOf(letter);
    const expected = 'no message about another train';
    return (
      copy && {
        kind: 'accepted',
        clause: 'SFERA-1.6/S7',
        topic: 'SUBSCRIBE',
        expected,
        observed: packetTitle(copy),
      }
    );
  }
}

function describe({ packet, levels, userProperties: more, number, splice }: TopicCase): string[] {
  const parts = [
    `${packet} "${shorten(levels.join('/'), MAX_QUOTED_CHARACTERS)}"`,
    ...(more ? [`${more.count} user properties "${more.name}" of ${more.value.length} characters`] : []),
    ...(number === undefined
      ? []
      : [`${packet === 'PUBLISH' ? 'topic alias' : 'subscription identifier'} ${number}`]),
    ...(splice ? [`${splice.removed} bytes at ${splice.at} replaced by "${splice.hex}"`] : []),
  ];
  return [printable(parts.join(', '))];
}

export const TOPICS: Campaign<TopicCase> = {
  schema: topicCaseSchema,
  isAddressed: false,
  describe,
  async open(session) {
    const rig = await Rig.open(session);
    fillLengthCache();
    return {
      cases: TOPIC_CASES,
      caseOf: (bytes) => ({
        packet: 'SUBSCRIBE',
        levels: ['ROOT'],
        splice: { at: 0, removed: WHOLE_PACKET_BYTES, hex: toHex(bytes) },
      }),
      async play(input, trace) {
        const it = await connectValid(rig);
        try {
          return await new Errand(rig, it, rig.sfera.backend && (await rig.backend())).play(input, trace);
        } finally {
          it.leave();
        }
      },
      checkAlive: () => checkBroker(rig),
      rest: () => rig.close(),
    };
  },
};
