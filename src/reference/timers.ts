/** The timers of a reference device. They run in real time, and the control action advance-clock moves them on. */

import { LONGEST_WAIT_MS } from '../common/deadlines.js';

interface Timer {
  dueMs: number;
  expire: () => void;
}

export class Timers {
  private readonly running = new Set<Timer>();
  private advancedMs = 0;
  private alarm: NodeJS.Timeout | undefined;

  /** Returns the function that cancels it. */
  start(seconds: number, expire: () => void): () => void {
    const timer = { dueMs: this.nowMs + seconds * 1000, expire };
    this.running.add(timer);
    this.setAlarm();
    return () => this.running.delete(timer);
  }

  advance(seconds: number): void {
    this.advancedMs += seconds * 1000;
    for (const timer of [...this.running].filter(({ dueMs }) => dueMs <= this.nowMs)) {
      if (this.running.delete(timer)) {
        timer.expire();
      }
    }
    this.setAlarm();
  }

  cancelAll(): void {
    this.running.clear();
    this.clearAlarm();
  }

  private get nowMs(): number {
    return performance.now() + this.advancedMs;
  }

  /** For a timer that is not referenced, Node keeps an empty list until it would have been due, which may be in days. */
  private clearAlarm(): void {
    clearTimeout(this.alarm?.ref());
  }

  private setAlarm(): void {
    const waitsMs = [...this.running].map(({ dueMs }) => dueMs - this.nowMs);
    this.clearAlarm();
    this.alarm = setTimeout(
      () => {
        this.advance(0);
      },
      Math.max(0, Math.min(LONGEST_WAIT_MS, ...waitsMs)),
    ).unref();
  }
}
