package io.credence.aproblog.internal.engine.compile.elimination;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.elimination.Pairing.Masks;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class PairingTest {
  /** A disjunction's value, with its flag above it; a shared variable; and one for each side. */
  private static final long GUESS = 0b1;

  private static final long FLAG = 0b10;
  private static final long SHARED = 0b1100;
  private static final long LEFT = 0b111_0000;
  private static final long RIGHT = 0b11_0000_0000;

  @Property(tries = 400, seed = "8", shrinking = ShrinkingMode.OFF)
  void productIsTheSumOverAllPairsThatAgree(@ForAll long seed) {
    Random random = new Random(seed);
    SparseFactor left = table(GUESS | FLAG | SHARED | LEFT, random);
    SparseFactor right = table(GUESS | FLAG | SHARED | RIGHT, random);
    long leaving = (random.nextBoolean() ? SHARED : 0) | (random.nextBoolean() ? 0b1_0000 : 0);
    Map<Long, Integer> expected = new HashMap<>();
    for (int i = 0; i < left.size(); i++) {
      for (int j = 0; j < right.size(); j++) {
        long key = left.keys[i] | right.keys[j];
        boolean agree = ((left.keys[i] ^ right.keys[j]) & (GUESS | SHARED)) == 0;
        if (agree && (key & (GUESS | FLAG)) != GUESS) {
          expected.merge(key & ~leaving & ~FLAG, left.weights[i] * right.weights[j], Integer::sum);
        }
      }
    }
    StepBudget work = new StepBudget(Long.MAX_VALUE);

    Pairing pairing =
        new Pairing(
            left, right, new Masks(GUESS | SHARED, leaving, GUESS, 0), new Supports(work), work, 0);

    Map<Long, Integer> found = new HashMap<>();
    int[] others = pairing.inOrderOfPartners(right.weights);
    for (int i : pairing.turns) {
      for (int k = pairing.first(i), pair = pairing.runs[i]; k < pairing.end(i); k++, pair++) {
        if (pairing.results[pair] != Pairing.REJECTED) {
          long key = pairing.resultKeys[pairing.bases[i] + pairing.results[pair]];
          found.merge(key, left.weights[i] * others[k], Integer::sum);
        }
      }
    }
    assertThat(found).isEqualTo(expected).hasSize(pairing.resultSize);
  }

  /** Some or all of the keys within these bits, with numbers in the place of nodes. */
  private static SparseFactor table(long bits, Random random) {
    double density = Math.min(1, 0.1 + 1.2 * random.nextDouble());
    long[] keys =
        LongStream.rangeClosed(0, bits)
            .filter(key -> (key & ~bits) == 0 && (key & (GUESS | FLAG)) != FLAG)
            .filter(key -> random.nextDouble() < density)
            .toArray();
    int[] weights = random.ints(keys.length, 1, 100).toArray();
    return new SparseFactor(new int[0], new int[0], null, keys, keys.length, weights);
  }
}
