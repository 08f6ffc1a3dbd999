/** The ways in which a TLS connection ends, or makes us stop waiting. */
import { StacklessError } from '../../protocols/stackless-error.js';
import type { AlertName } from '../../protocols/tls/registry.js';

/** What a peer can do wrong, with the alert that answers it. */
export const VIOLATIONS = {
  malformed: 'decode_error',
  'too-long': 'record_overflow',
  unexpected: 'unexpected_message',
  'bad-record': 'bad_record_mac',
  'unoffered-version': 'protocol_version',
  'unoffered-suite': 'illegal_parameter',
  'unoffered-compression': 'illegal_parameter',
  'unoffered-group': 'illegal_parameter',
  downgrade: 'illegal_parameter',
  'bad-key-share': 'illegal_parameter',
  'missing-certificate': 'handshake_failure',
  'missing-certificate-verify': 'unexpected_message',
  'missing-change-cipher-spec': 'unexpected_message',
  'early-change-cipher-spec': 'unexpected_message',
  'data-before-finished': 'unexpected_message',
  'bad-signature': 'decrypt_error',
  'bad-finished': 'decrypt_error',
} as const satisfies Record<string, AlertName>;

export type Violation = keyof typeof VIOLATIONS;

/**
 * - `alert`: the peer sent a fatal alert, or declined a renegotiation.
 * - `closed`: the peer closed or reset the connection, with or without close_notify.
 * - `timeout`: nothing came in time. The connection is still open.
 * - `violation`: the peer broke the protocol.
 * - `declined`: our side will not go on, such as when nothing is in common.
 */
export type EndKind = 'alert' | 'closed' | 'timeout' | 'violation' | 'declined';

export class TlsEnd extends StacklessError {
  constructor(
    readonly kind: EndKind,
    message: string,
  ) {
    super(message);
  }
}

/** The result of an exchange, or how the connection ended instead. */
export async function orEnd<Value>(exchange: Promise<Value>): Promise<Value | TlsEnd> {
  try {
    return await exchange;
  } catch (error) {
    if (error instanceof TlsEnd) {
      return error;
    }
    throw error;
  }
}
