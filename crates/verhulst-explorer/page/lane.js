// Decides when a request is sent, and when one that is out of date is given up.
// Giving up closes its connection, which makes the server cancel the work.

/** @typedef {(signal: AbortSignal) => Promise<void>} Task */

/** If every move of a slider cancelled the request before it, none would finish during a drag. */
const PATIENCE_MS = 150;
/** A browser opens six connections to one server. The quick requests must find some free. */
const SLOW_AT_ONCE = 2;

/** @type {Set<Promise<void>>} */
const quickWork = new Set();
/** @type {Set<Promise<void>>} */
const slowWork = new Set();

/** @param {number} milliseconds */
const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

/** Runs one task at a time, and of those that wait only the latest. */
export class Lane {
  /** @type {Task | null} */
  #waiting = null;
  /** @type {{ stop: AbortController, since: number } | null} */
  #running = null;
  #draining = false;
  #askedAt = 0;
  #timer = 0;
  #quick;
  #rest;

  /** @param {"quick" | "slow"} pace @param {number} [rest] how long requests must cease before one is sent */
  constructor(pace, rest = 0) {
    this.#quick = pace === "quick";
    this.#rest = rest;
  }

  /** @param {Task} task */
  run(task) {
    this.#waiting = task;
    this.#askedAt = performance.now();
    const running = this.#running;
    if (running) {
      clearTimeout(this.#timer);
      const left = this.#rest ? 0 : running.since + PATIENCE_MS - this.#askedAt;
      if (left > 0) this.#timer = setTimeout(() => running.stop.abort(), left);
      else running.stop.abort();
    }
    if (!this.#draining) void this.#drain();
  }

  cancel() {
    this.#waiting = null;
    this.#running?.stop.abort();
  }

  async #turn() {
    // The pause lets the quick requests of the same change set off first.
    do await pause(this.#rest / 2);
    while (performance.now() - this.#askedAt < this.#rest);
    await Promise.race([Promise.allSettled(quickWork), pause(PATIENCE_MS)]);
  }

  async #drain() {
    this.#draining = true;
    const peers = this.#quick ? quickWork : slowWork;
    while (this.#waiting) {
      if (!this.#quick) await this.#turn();
      while (!this.#quick && slowWork.size >= SLOW_AT_ONCE) await Promise.race(slowWork);
      const task = this.#waiting;
      if (!task) break;
      this.#waiting = null;
      this.#running = { stop: new AbortController(), since: performance.now() };
      const work = task(this.#running.stop.signal)
        .catch(reportError)
        .then(() => void peers.delete(work));
      peers.add(work);
      await work;
      this.#running = null;
    }
    this.#draining = false;
  }
}
