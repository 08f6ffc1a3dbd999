/** Defects in how a KMC checks the database of an entity, and keeps the periods of its keys apart. */
import { INFINITE } from '../../../protocols/ss114/validity-period.js';
import type { Ss137Defect } from '../types.js';
import { neverSending } from './distribution.js';
import { clauses } from './helpers.js';

export const CARE_DEFECTS: Ss137Defect[] = [
  {
    id: 'ss137/never-inquires',
    summary: 'never asks for a checksum',
    breaks: clauses('4.2.4.13', '5.2.7.3'),
    alter: neverSending('INQ_REQUEST_KEY_DB_CHECKSUM'),
  },
  {
    id: 'ss137/checksum-test-inverted',
    summary: 'takes a checksum for right just when it is wrong',
    breaks: clauses('5.2.7.5'),
    alter: () => ({ isConsistent: (field, digest) => !field.includes(digest) }),
  },
  {
    id: 'ss137/expects-one-key',
    summary: 'expects the checksum of the last key alone',
    breaks: clauses('5.2.7.5'),
    alter: ({ expectedDigestOf }) => ({ expectedDigestOf: (entries) => expectedDigestOf(entries.slice(-1)) }),
  },
  {
    id: 'ss137/allows-overlap',
    summary: 'lets periods overlap',
    breaks: clauses('4.2.4.2'),
    alter: () => ({ admits: () => true }),
  },
  {
    id: 'ss137/endless-never-overlaps',
    summary: 'passes over a key without end when it looks for an overlap',
    breaks: clauses('4.2.4.2'),
    alter: ({ admits }) => ({
      admits: (kmc, changed, old) =>
        admits(
          { ...kmc, issued: kmc.issued.filter(({ validity }) => validity.end !== INFINITE) },
          changed,
          old,
        ),
    }),
  },
  {
    id: 'ss137/new-entities-may-overlap',
    summary: 'looks for an overlap only when a period is new',
    breaks: clauses('4.2.4.2'),
    alter: ({ admits }) => ({
      admits: (kmc, changed, old) => changed.validity === old?.validity || admits(kmc, changed, old),
    }),
  },
];
