package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.Problem;
import io.credence.aproblog.internal.engine.approximate.Chance;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import java.util.Arrays;

/**
 * Draws choices given the evidence, by walking its circuit from the top and taking one term of each
 * sum by its share. Each choice has a slot of its own. The terms of a sum exclude each other, so
 * the leaves that a walk reaches are an exact draw, and the choices that it misses do not matter to
 * the evidence in that world.
 */
final class EvidenceChoices {
  /** For each slot, the region's number for its rule. */
  final int[] rules;

  private final Circuit circuit;
  private final long key;
  private final NodeValues point;
  private final int[] sources;

  /** For each node, the worlds whose walks reach it. */
  private final long[] reached;

  /** The chance of each term, given that no earlier one of its sum was taken. */
  private double[] chances = {};

  private boolean varies;
  private double log;

  EvidenceChoices(Circuit circuit, int[] rules, long key) {
    this.circuit = circuit;
    this.rules = rules;
    this.key = key;
    point = new NodeValues(circuit);
    sources = new int[rules.length];
    reached = new long[circuit.nodes()];
  }

  /** Says where the slot's probabilities will be found, and whether they differ between draws. */
  void readAt(int slot, int first, boolean drawn) {
    sources[slot] = first;
    varies |= drawn;
  }

  /** Draws 64 worlds under these probabilities, and gives the log of the evidence's. */
  double sample(double[] probabilities, long drawKey) {
    if (varies || chances.length == 0) {
      evaluate(probabilities);
    }
    int[] starts = circuit.starts();
    int[] left = circuit.left();
    int[] right = circuit.right();
    long own = Chance.key(key, drawKey);
    Arrays.fill(reached, 0);
    reached[circuit.evidence()] = -1;
    for (int node = circuit.evidence(); node >= circuit.firstSum(); node--) {
      long rest = circuit.isScale(node) ? 0 : reached[node];
      for (int k = starts[node]; rest != 0 && k < starts[node + 1]; k++) {
        long taken = chances[k] >= 1 ? rest : Chance.keep(rest, chances[k], Chance.key(own, k));
        reached[left[k]] |= taken;
        reached[right[k]] |= taken;
        rest &= ~taken;
      }
    }
    return log;
  }

  /** The worlds in which the evidence has a say in the choice. */
  long decided(int slot) {
    long worlds = 0;
    for (int leaf = circuit.firstLeaf(slot); leaf < circuit.firstLeaf(slot + 1); leaf++) {
      worlds |= reached[leaf];
    }
    return worlds;
  }

  /** Those of them in which it has this outcome. */
  long chosen(int slot, int outcome) {
    return reached[circuit.firstLeaf(slot) + outcome];
  }

  private void evaluate(double[] probabilities) {
    point.set(Circuit.ZERO, 0);
    point.set(Circuit.ONE, 1);
    for (int slot = 0; slot < sources.length; slot++) {
      int first = circuit.firstLeaf(slot);
      for (int leaf = first; leaf < circuit.firstLeaf(slot + 1); leaf++) {
        point.set(leaf, probabilities[sources[slot] + leaf - first]);
      }
    }
    point.evaluateWide();
    if (!point.isPossible()) {
      throw new NoWorldsException(
          Problem.Kind.IMPOSSIBLE_EVIDENCE,
          "its evidence is impossible. Take back an observation, or add a rule that explains it.");
    }
    log = point.logEvidence();
    chances = point.shares();
    int[] starts = circuit.starts();
    for (int node = circuit.firstSum(); node < circuit.nodes(); node++) {
      double rest = 0;
      for (int k = starts[node + 1] - 1; k >= starts[node]; k--) {
        rest += chances[k];
        chances[k] = chances[k] > 0 ? chances[k] / rest : 0;
      }
    }
  }
}
