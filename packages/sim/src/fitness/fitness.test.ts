import { describe, expect, test } from "vitest";
import { builtInModel } from "../models/built-in.ts";
import { mean, sum, variance } from "../statistics.ts";
import { sampleOf } from "../testing/sample.ts";
import { buildBundle } from "./bundle.ts";
import { Evaluator } from "./evaluation.ts";
import { measureFit, samplingFloor } from "./fitness.ts";
import { consistencyTerms, jensenShannon, symmetricKullbackLeibler } from "./measures.ts";
import { buildObjective } from "./objective.ts";
import { replicationsFor } from "./replications.ts";

describe("measures", () => {
  test("Jensen-Shannon runs from 0 to 1, and is finite on an empty bin", () => {
    expect(jensenShannon([1, 3], [10, 30])).toBe(0);
    expect(jensenShannon([5, 0], [0, 7])).toBe(1);
    expect(jensenShannon([1, 1], [2, 0])).toBeCloseTo(1.5 - 0.75 * Math.log2(3), 12);
  });

  test("paper 1's printed form is smoothed", () => {
    expect(symmetricKullbackLeibler([1, 0], [0, 1])).toBeCloseTo(0.5 * Math.log2(3), 12);
  });

  test("paper 2's consistency skips an empty bin and normalises its halving weights", () => {
    const observed = { counts: [2, 0, 2], minutes: 40, squares: 4 * 125 };
    const simulated = { counts: [6, 1, 3], minutes: 120, squares: 10 * 160 };
    const byHand = (2 / 10 + 1 / 5 + (0.8 * 0.1) / 0.5 + (0.2 * 0.2) / 0.5) / 3;
    expect(sum(consistencyTerms(observed, simulated).map(Math.abs))).toBeCloseTo(byHand, 12);
  });
});

describe("the fitness", () => {
  const reference = builtInModel("reference");
  const sample = sampleOf(reference, { days: 56, seed: 7 });
  const evaluatorOf = (model, data, settings) =>
    new Evaluator(buildBundle(model, buildObjective(model, data, settings), data, () => false));
  const evaluate = (evaluator, parameters = {}) =>
    evaluator.evaluate({ parameters, seed: 1, firstReplication: 0, replications: 2 });
  const fitOf = (evaluator, parameters) =>
    measureFit(evaluator.bundle.objective, evaluator.bundle.observed, evaluate(evaluator, parameters).detail.tally);

  test("with stays alone is paper 1's weighted sum, and at the truth is what sampling explains", () => {
    const evaluator = evaluatorOf(reference, sample, { targets: { stay: 1 } });
    const { objective, observed } = evaluator.bundle;
    const { fitness, histograms } = fitOf(evaluator);
    expect(objective.histograms.map(({ binMinutes }) => binMinutes)).toEqual([60, 30, 30, 10, 5]);
    expect(fitness).toBeCloseTo(
      sum([0.25, 0.75, 1.25, 1.5, 1.25].map((weight, index) => weight * histograms[index])),
      12,
    );
    expect(Math.abs(Math.log(fitness / samplingFloor(objective, observed, 2)))).toBeLessThan(Math.log(2));
    expect(fitOf(evaluator, { imaging: 29 }).fitness).toBeGreaterThan(2 * fitness);
  });

  test("decides whether the probes are simulated", () => {
    const evaluator = evaluatorOf(reference, sample, {});
    const plain = evaluate(evaluator);
    const request = { parameters: {}, seed: 1, firstReplication: 0, replications: 2, extra: "probes" };
    const probedUpTo = (share) => evaluator.evaluate({ ...request, probesUpTo: share * plain.outcome.fitness });
    expect(probedUpTo(0.99)).toEqual(plain);
    expect(Object.keys(probedUpTo(1).outcome.probes)).toContain('the start of "consultation"');
  });

  test("of a wrong model lies mostly in its smooth residuals, and of the true one mostly not", () => {
    const evaluator = evaluatorOf(reference, sample, { targets: { stay: 1 } });
    const [wrong, truth] = [{ nurseB: 5, doctorA: 10 }, {}].map((parameters) => {
      const { fitness, residuals } = evaluate(evaluator, parameters).outcome;
      return sum(residuals.map((residual) => residual ** 2)) / fitness;
    });
    expect(wrong).toBeGreaterThan(0.9);
    expect(wrong).toBeLessThan(1);
    expect(truth).toBeLessThan(0.6);
  });

  test("has the targets for which the file has timestamps", () => {
    const intervals = (data) => [
      ...new Set(buildObjective(reference, data).histograms.map(({ interval }) => interval)),
    ];
    expect(intervals(sample)).toEqual(["stay", "doorToTriage", "doorToDoctor"]);
    expect(
      intervals(sampleOf(reference, { days: 7 }, (visit) => ({ ...visit, triage: Number.NaN, doctor: Number.NaN }))),
    ).toEqual(["stay"]);
  });

  test("is not biased by timestamps in whole minutes", () => {
    const toMinutes = (visit) => ({
      ...visit,
      ...Object.fromEntries(["arrival", "triage", "doctor", "departure"].map((key) => [key, Math.floor(visit[key])])),
    });
    const settings = { targets: { doorToTriage: 1 }, binMinutes: { doorToTriage: 1 } };
    const evaluator = evaluatorOf(reference, sampleOf(reference, { days: 56, seed: 7 }, toMinutes), settings);
    const [lower, truth, higher] = [4.6, 5, 5.4].map((register) => fitOf(evaluator, { register }).fitness);
    expect(truth).toBeLessThan(Math.min(lower, higher));
  });

  test("penalises leaving, unless the file records as much", () => {
    const baystate = builtInModel("baystate");
    const crowded = { days: 56, parameters: { beds: 5 } };
    const recorded = fitOf(evaluatorOf(baystate, sampleOf(baystate, crowded)), { beds: 5 });
    const evaluator = evaluatorOf(
      baystate,
      sampleOf(baystate, crowded, (visit) => ({ ...visit, outcome: -1 })),
    );
    const { left, visits } = evaluate(evaluator, { beds: 5 }).detail.tally;
    expect(Math.abs(recorded.leftError)).toBeLessThan(0.02);
    expect(left / visits).toBeGreaterThan(0.2);
    expect(fitOf(evaluator, { beds: 5 }).fitness).toBeGreaterThan((5 * left) / visits);
  });

  test("tells how soon a department saturated", () => {
    const evaluator = evaluatorOf(reference, sample);
    const [bad, worse] = [{ register: 13 }, { register: 15, imaging: 40 }].map((parameters) =>
      evaluate(evaluator, parameters),
    );
    expect(bad).toMatchObject({ detail: null, outcome: { fitness: 10 } });
    expect(worse.outcome.unfinished).toBeGreaterThan(bad.outcome.unfinished);
    expect(bad.outcome.unfinished).toBeGreaterThan(0);
  });

  test("has as many replications as Chebyshev's inequality asks for", () => {
    const level = sample.ofAcuity(4);
    const stays = level.minutes("stay");
    const patients = variance(stays) / (0.05 * (0.02 * mean(stays)) ** 2);
    expect(replicationsFor(level, 1000, { margin: 0.02, confidence: 0.95, min: 1, max: 1000 })).toBe(
      Math.ceil(patients / 1000),
    );
  });
});
