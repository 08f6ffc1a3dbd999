/** Other lawful ways of following the guideline. Each must pass every scenario. */
import { SEPARATOR } from '../../protocols/ss137ext/text.js';
import type { Ss137Variant } from '../ss137/types.js';

export const SS137EXT_VARIANTS: Ss137Variant[] = [
  {
    id: 'ss137ext/by-hand',
    summary: 'shows each request to its operator, and delivers nothing by itself',
    position: 'receiver',
    warnsUnder: [],
    alter: () => ({ handlesRequests: 'manual' }),
  },
  {
    id: 'ss137ext/lengthens',
    summary: 'meets a request for the following period by lengthening the key that the train has',
    position: 'receiver',
    warnsUnder: [],
    alter: () => ({ lengthensKeys: true }),
  },
  {
    id: 'ss137ext/decimal-and-reversed',
    summary: 'writes ETCS IDs in decimal, and its subfields in the other order',
    position: 'sender',
    warnsUnder: [],
    alter: ({ writeWish }) => ({
      writeWish(wish, reason) {
        const [prefix, ...subfields] = writeWish(wish, reason)?.toString().split(SEPARATOR) ?? [];
        const decimal = subfields.map((subfield) =>
          subfield.replace(/^TRK-HEX:(\w+)$/, (_all, id: string) => `TRK-DEC:${Number.parseInt(id, 16)}`),
        );
        return prefix === undefined
          ? undefined
          : Buffer.from([prefix, ...decimal.toReversed()].join(SEPARATOR));
      },
    }),
  },
];
