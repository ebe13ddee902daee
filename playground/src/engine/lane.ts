// A worker with a queue. WebAssembly cannot be interrupted, so a job is stopped by ending the worker, and the next job
// starts another.

import type { Answer, FromWorker, Method, Question, Request } from "./protocol";

/** A job that nobody waits for may finish within this many milliseconds. */
const GRACE = 400;

/** llgen has a reason not to answer. */
export class Refusal extends Error {}

/** The worker has crashed, or has taken too long. */
export class Stopped extends Error {}

interface Job {
  request: Request;
  signal: AbortSignal | undefined;
  resolve(result: unknown): void;
  reject(reason: unknown): void;
}

interface Running {
  job: Job;
  start: number;
}

export class Lane {
  private worker: Worker | undefined;
  private readonly waiting: Job[] = [];
  private running: Running | undefined;
  private timer = 0;
  /** The milliseconds that the analysis took which the worker holds, and which would be lost with it. */
  private analysisTime = 0;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly secondsAllowed: number,
  ) {}

  /** It rejects with a `Refusal`, with `Stopped`, or with the reason of `signal` as soon as that is aborted. */
  ask<M extends Method>(method: M, question: Question<M>, signal?: AbortSignal): Promise<Answer<M>> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const job: Job = { request: { [method]: question }, signal, resolve, reject };
      signal?.addEventListener("abort", () => {
        job.reject(signal.reason);
        this.setDeadline();
      });
      this.waiting.push(job);
      this.startNext();
      this.setDeadline();
    });
  }

  private startNext(): void {
    while (this.running === undefined) {
      const job = this.waiting.shift();
      if (job === undefined) return;
      if (job.signal?.aborted !== true) this.start(job);
    }
  }

  private start(job: Job): void {
    this.running = { job, start: performance.now() };
    this.worker ??= this.newWorker();
    this.worker.postMessage(job.request);
  }

  private newWorker(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      this.receive(data);
    };
    worker.onerror = (event): void => {
      event.preventDefault();
      this.stop("llgen's worker has failed.");
    };
    worker.postMessage(this.module);
    return worker;
  }

  private receive(reply: FromWorker): void {
    if ("crash" in reply) {
      this.stop(
        `llgen has crashed on this text. The browser may have too little stack or memory for it (${reply.crash}).`,
      );
      return;
    }
    if (this.running?.job.request.check !== undefined) this.analysisTime = performance.now() - this.running.start;
    if ("refusal" in reply) this.running?.job.reject(new Refusal(reply.refusal));
    else this.running?.job.resolve(reply.result);
    this.finish();
  }

  private setDeadline(): void {
    clearTimeout(this.timer);
    if (this.running === undefined) return;
    const { job, start } = this.running;
    const hasNewGrammar = [job, ...this.waiting].some(({ request }) => request.check !== undefined);
    const grace = hasNewGrammar ? GRACE : Math.max(GRACE, this.analysisTime);
    const allowed = job.signal?.aborted === true ? grace : this.secondsAllowed * 1000;
    const reason = `llgen was stopped after ${this.secondsAllowed} seconds. The \`llgen\` command has no such limit.`;
    this.timer = window.setTimeout(() => this.stop(reason), start + allowed - performance.now());
  }

  private stop(reason: string): void {
    if (this.worker !== undefined) {
      // A reply may be on its way, and would be taken for that of the next job.
      this.worker.onmessage = null;
      this.worker.onerror = null;
      this.worker.terminate();
    }
    this.worker = undefined;
    this.running?.job.reject(new Stopped(reason));
    this.finish();
  }

  private finish(): void {
    this.running = undefined;
    this.startNext();
    this.setDeadline();
  }
}
