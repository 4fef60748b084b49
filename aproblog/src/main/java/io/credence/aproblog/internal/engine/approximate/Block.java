package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.approximate.Potentials.Potential;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Some variables that are summed out or drawn together, exactly, given each chain's values of all
 * others: bucket elimination in logs, and then sampling backwards. It takes the 64 chains of one
 * word at a time. Each variable's values are bits, from {@code variable * WORDS}.
 */
final class Block {
  private static final int WORDS = GateValues.WORDS;
  private static final int SIDE = Long.SIZE;
  private static final double[] SPENT = {};

  /** What is multiplied to eliminate one variable. */
  private static final class Bucket {
    final List<Potential> potentials = new ArrayList<>(2);
    final List<Bucket> children = new ArrayList<>(2);

    /** Its variable, and then the later ones that it reads. */
    int[] scope = {};

    /** By the values of the later variables, then by chain: the log of the sum, and the chance. */
    double[] message = {};

    float[] chances = {};
  }

  /** About how many nanoseconds' work has been done. */
  long work;

  private final Bucket[] buckets;

  /** It has no variable, and takes the potentials and messages that have none. */
  private final Bucket root = new Bucket();

  private final int[] offsets = new int[SIDE];
  private final double[] odds = new double[SIDE];
  private final double[] gathered = new double[SIDE];
  private double[] table = {};

  /** The variables are in the order of elimination. */
  Block(List<Potential> potentials, int[] variables) {
    LongIndex places = new LongIndex(variables.length);
    Arrays.stream(variables).forEach(places::number);
    buckets = new Bucket[variables.length];
    Arrays.setAll(buckets, place -> new Bucket());
    for (Potential potential : potentials) {
      int first = variables.length;
      for (int variable : potential.variables()) {
        int place = places.find(variable);
        first = place < 0 ? first : Math.min(first, place);
      }
      (first < variables.length ? buckets[first] : root).potentials.add(potential);
    }
    for (int place = 0; place < buckets.length; place++) {
      Bucket bucket = buckets[place];
      Ints read = new Ints();
      read.add(place);
      for (Potential potential : bucket.potentials) {
        for (int variable : potential.variables()) {
          read.add(Math.max(place, places.find(variable)));
        }
      }
      for (Bucket child : bucket.children) {
        for (int variable : child.scope) {
          read.add(Math.max(place, places.find(variable)));
        }
      }
      int[] sorted = read.toSortedSet();
      (sorted.length > 1 ? buckets[sorted[1]] : root).children.add(bucket);
      Arrays.setAll(sorted, i -> variables[sorted[i]]);
      bucket.scope = sorted;
    }
  }

  /** Draws the variables anew in every chain. */
  void draw(long[] bits, long key) {
    for (int word = 0; word < WORDS; word++) {
      eliminate(bits, word, true);
      for (int place = buckets.length - 1; place >= 0; place--) {
        int[] scope = buckets[place].scope;
        Arrays.fill(offsets, 0);
        for (int i = 1; i < scope.length; i++) {
          addOffsets(bits[scope[i] * WORDS + word], i - 1);
        }
        long own = Chance.key(key, (long) scope[0] * WORDS + word);
        long drawn = 0;
        for (int bit = 0; bit < SIDE; bit++) {
          double chance = buckets[place].chances[offsets[bit] * SIDE + bit];
          drawn |= (Double.doubleToRawLongBits(Chance.uniform(own, bit) - chance) >>> 63) << bit;
        }
        bits[scope[0] * WORDS + word] = drawn;
        work += 6 * SIDE;
      }
    }
  }

  /** For each chain, the log of the product of all the potentials, summed over the variables. */
  double[] logSums(long[] bits) {
    double[] sums = new double[GateValues.CHAINS];
    for (int word = 0; word < WORDS; word++) {
      eliminate(bits, word, false);
      multiply(root, bits, word);
      System.arraycopy(table, 0, sums, word * SIDE, SIDE);
    }
    return sums;
  }

  private void eliminate(long[] bits, int word, boolean drawing) {
    StepBudget.stopIfInterrupted();
    for (Bucket bucket : buckets) {
      multiply(bucket, bits, word);
      int size = SIDE << (bucket.scope.length - 1);
      bucket.message = new double[size];
      bucket.chances = drawing && bucket.chances.length == 0 ? new float[size] : bucket.chances;
      for (int at = 0; at < size; at += SIDE) {
        for (int bit = 0; bit < SIDE; bit++) {
          double without = table[2 * at + bit];
          odds[bit] = table[2 * at + SIDE + bit] - without;
          bucket.message[at + bit] = without + Logistic.softplus(odds[bit]);
        }
        if (drawing) {
          Logistic.apply(odds);
          for (int bit = 0; bit < SIDE; bit++) {
            bucket.chances[at + bit] = (float) odds[bit];
          }
        }
      }
      work += 10L * size;
    }
  }

  /** Leaves the logs of the bucket's product in {@link #table}, by row and then by chain. */
  private void multiply(Bucket bucket, long[] bits, int word) {
    int rows = 1 << bucket.scope.length;
    table = table.length < rows * SIDE ? new double[rows * SIDE] : table;
    Arrays.fill(table, 0, rows * SIDE, 0);
    for (Potential potential : bucket.potentials) {
      int[] variables = potential.variables();
      int[] rowOf = rowsOf(bucket.scope, variables, 0);
      int inside = rowOf[rows - 1];
      Arrays.fill(offsets, 0);
      for (int i = 0; i < variables.length; i++) {
        addOffsets((inside >> i & 1) == 0 ? bits[variables[i] * WORDS + word] : 0, i);
      }
      for (int own = 0; own <= inside; own++) {
        if ((own & ~inside) == 0) {
          for (int bit = 0; bit < SIDE; bit++) {
            gathered[bit] = potential.logs()[own | offsets[bit]][word * SIDE + bit];
          }
          for (int row = 0; row < rows; row++) {
            if (rowOf[row] == own) {
              add(gathered, 0, row);
            }
          }
          work += 2 * SIDE;
        }
      }
    }
    for (Bucket child : bucket.children) {
      int[] rowOf = rowsOf(bucket.scope, child.scope, 1);
      for (int row = 0; row < rows; row++) {
        add(child.message, rowOf[row] * SIDE, row);
      }
      child.message = SPENT;
    }
  }

  private void add(double[] logs, int from, int row) {
    for (int bit = 0; bit < SIDE; bit++) {
      table[row * SIDE + bit] += logs[from + bit];
    }
    work += SIDE / 2;
  }

  private void addOffsets(long values, int place) {
    for (long rest = values; rest != 0; rest &= rest - 1) {
      offsets[Long.numberOfTrailingZeros(rest)] |= 1 << place;
    }
  }

  /** For each row over the scope, that over the variables from {@code first}; others are false. */
  private static int[] rowsOf(int[] scope, int[] variables, int first) {
    int[] rows = new int[1 << scope.length];
    for (int place = 0; place < scope.length; place++) {
      int own = 0;
      for (int i = first; i < variables.length; i++) {
        own |= variables[i] == scope[place] ? 1 << (i - first) : 0;
      }
      for (int row = 0; row < 1 << place; row++) {
        rows[row + (1 << place)] = rows[row] | own;
      }
    }
    return rows;
  }
}
