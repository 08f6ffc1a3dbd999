/** Control by HTTP POST. Redirects and proxies are not followed: only the named address is contacted. */
import { createRequire } from 'node:module';
import type * as undici from 'undici';
import { causeOf, systemCode } from '../../common/errors.js';
import { MAX_OUTPUT_BYTES } from '../run-command.js';
import { ControlError, type ControlTransport, parseAnswer } from './channel.js';

// The whole package takes three times as long to load. This file of the pinned release has no types of its own.
const Client = createRequire(import.meta.url)('undici/lib/dispatcher/client.js') as typeof undici.Client;

const FIRST_SUCCESS_STATUS = 200;
const FIRST_REDIRECT_STATUS = 300;

/** A run makes a thousand of these, so the answer is gathered without a stream. */
function post(
  client: undici.Client,
  request: { path: string; headers: Record<string, string>; body: string },
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let status = 0;
    client.dispatch(
      { method: 'POST', ...request },
      {
        onRequestStart: () => undefined,
        onResponseStart(_, statusCode) {
          status = statusCode;
        },
        onResponseData(_, chunk) {
          chunks.push(chunk);
        },
        onResponseEnd() {
          if (status >= FIRST_SUCCESS_STATUS && status < FIRST_REDIRECT_STATUS) {
            resolve(Buffer.concat(chunks));
          } else {
            reject(new Error(`HTTP status ${status}`));
          }
        },
        onResponseError(_, error) {
          reject(error);
        },
      },
    );
  });
}

export function httpTransport(url: URL, token: string | undefined, signal: AbortSignal): ControlTransport {
  // One deadline covers the whole exchange, so undici's own time-outs are off.
  const connect = (): undici.Client =>
    new Client(url.origin, { maxResponseSize: MAX_OUTPUT_BYTES, headersTimeout: 0, bodyTimeout: 0 });
  let client = connect();
  const headers = {
    'content-type': 'application/json',
    ...(token === undefined ? {} : { authorization: `Bearer ${token}` }),
  };

  return {
    async exchange({ json, timeoutMs }) {
      signal.throwIfAborted();
      const giveUp = (): void => {
        void client.destroy(new Error(`no answer within ${Math.round(timeoutMs) / 1000} s`));
        client = connect();
      };
      const timer = setTimeout(giveUp, timeoutMs);
      signal.addEventListener('abort', giveUp);
      try {
        return parseAnswer(await post(client, { path: url.pathname + url.search, headers, body: json }));
      } catch (error) {
        signal.throwIfAborted();
        const tooLong = systemCode(error) === 'UND_ERR_RES_EXCEEDED_MAX_SIZE';
        const cause = tooLong ? `the answer is longer than ${MAX_OUTPUT_BYTES} bytes` : causeOf(error);
        // The path and query are left out, because they may hold a secret.
        throw new ControlError(`${url.origin}: ${cause}`);
      } finally {
        clearTimeout(timer);
        signal.removeEventListener('abort', giveUp);
      }
    },
    close: () => client.destroy(),
  };
}
