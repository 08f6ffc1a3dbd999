/** The files of allure-results/, as Allure gets them. */
import { readFileSync, statSync } from 'node:fs';
import { BufferResultFile } from '@allurereport/reader-api';

const ATTACHMENT = /-attachment\.txt$/;
const ATTACHMENT_IN_REPORT = 'data/attachments/';

/** Allure would read each buffer through a stream. */
class WholeFile extends BufferResultFile {
  constructor(
    protected readonly content: Buffer,
    path: string,
  ) {
    super(content, path);
  }

  override asBuffer(): Promise<Buffer> {
    return Promise.resolve(this.content);
  }

  override asJson<Value>(): Promise<Value> {
    // Allure's own method makes the same cast.
    return Promise.resolve(JSON.parse(this.content.toString()) as Value);
  }
}

/** Holds the path of an attachment, so that its content stays on the disk until the page is written. */
class StandIn extends WholeFile {
  constructor(path: string) {
    super(Buffer.from(path), path);
  }

  override getContentLength(): number {
    return statSync(this.content).size;
  }
}

export function resultFileAt(path: string): BufferResultFile {
  return ATTACHMENT.test(path) ? new StandIn(path) : new WholeFile(readFileSync(path), path);
}

/** The true content of a file that Allure has made. */
export function contentOf(pathInReport: string, given: Buffer): Buffer {
  return pathInReport.startsWith(ATTACHMENT_IN_REPORT) ? readFileSync(given) : given;
}
