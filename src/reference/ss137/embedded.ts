/** Starts reference SUBSET-137 devices inside the process, each with its own credentials, ports and control channel. */

import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pooledKey } from '../../adapters/pki/keys.js';
import { firstAnswer, type RunningDevices } from '../../harness/simulator.js';
import { ss137Of } from '../../harness/ss137/ss137-target.js';
import { SIDES_OF_ROLE } from '../../harness/target/roles.js';
import type { Target } from '../../harness/target/schema.js';
import { MIN_PSK_BYTES } from '../../protocols/ss146/application.js';
import { type Embedded, startEmbedded } from '../embedded.js';
import { installCredentials } from '../embedded-credentials.js';
import { ANY_PORT, EMBEDDED_TARGET, ONLINE_TIME_SCALE } from '../embedded-target.js';
import { HONEST_ENTITY } from '../ss114/entity/rules.js';
import { Station } from '../ss114/entity/station.js';
import { HOME_KMC } from '../ss114/line-up.js';
import { answerControl } from '../ss114/offline-device.js';
import { HONEST_TLS } from '../tls/rules.js';
import { OnlineEntity } from './entity/entity.js';
import type { KeyDatabase } from './entity/types.js';
import { OnlineKmc } from './kmc/kmc.js';
import type { Rules } from './types.js';

export interface EmbeddedDevice extends Pick<Target, 'name' | 'role' | 'etcsId' | 'ss137ext'> {
  actions: string[];
  /** It then has the off-line interface too. */
  maxKeys?: number;
}

/** Each flight goes in one record, which is quicker. The TLS suite has both ways. */
const EMBEDDED_TLS = { ...HONEST_TLS, settings: { coalesces: true } };

const SILENT = (): void => undefined;

async function install(
  directory: string,
  { actions: _, maxKeys, ...identity }: EmbeddedDevice,
): Promise<Target> {
  const credentials = join(directory, identity.etcsId);
  const psk = { file: join(credentials, 'psk.key') };
  // Every scenario makes a handshake or several, so the files for KM hold EC keys here, and no status is asked for.
  // The TLS suite has the handshakes with RSA and OCSP.
  await installCredentials(credentials, 'SUBSET-137 device', {
    device: identity.etcsId,
    keyTypes: ['rsa'],
    keyFor: (_type, purpose) => pooledKey('ec', purpose),
  });
  writeFileSync(psk.file, randomBytes(MIN_PSK_BYTES).toString('hex'));
  const sides = SIDES_OF_ROLE[identity.role];
  const target: Target = {
    ...EMBEDDED_TARGET,
    ...identity,
    directory,
    timeScale: ONLINE_TIME_SCALE,
    momentScale: EMBEDDED_TARGET.timeScale,
    homeKmc: identity.role === 'kmc' ? undefined : HOME_KMC,
    offline:
      maxKeys === undefined
        ? undefined
        : { medium: join(credentials, 'medium'), keyHandling: 'single', kdc: false, maxKeys },
    online: {
      address: sides.includes('server') ? ANY_PORT : undefined,
      listen: sides.includes('client') ? ANY_PORT : undefined,
    },
    tls: {
      application: 'km',
      credentials,
      psk,
      pskIdentity: 'binary',
      statusRequestV2: false,
      keyType: 'ec',
    },
  };
  return { ...target, ss137: { ...ss137Of(target), tracksideListen: { ...ANY_PORT } } };
}

/** `database` is that of an entity with both interfaces. */
export async function embedOnline(
  directory: string,
  entry: EmbeddedDevice,
  rules: Rules,
): Promise<Embedded & { database?: KeyDatabase }> {
  const installed = await install(directory, entry);
  const station = installed.offline && new Station(installed, installed.offline, HONEST_ENTITY, SILENT);
  const device =
    entry.role === 'kmc'
      ? new OnlineKmc(installed, rules, SILENT)
      : new OnlineEntity(installed, rules, SILENT, station?.database);
  const { listener } = await device.start(EMBEDDED_TLS);
  const services = [
    device,
    ...(station ? [{ control: (request: unknown) => answerControl(station, request) }] : []),
  ];
  return {
    target: { ...installed, online: { ...installed.online, address: listener?.address } },
    actions: entry.actions,
    database: station?.database,
    control: (request) => firstAnswer(services, request),
    stop: () => device.stop(),
  };
}

export function startOnline(lineUp: readonly EmbeddedDevice[], rules: Rules): Promise<RunningDevices> {
  return startEmbedded(lineUp.map((entry) => (directory) => embedOnline(directory, entry, rules)));
}
