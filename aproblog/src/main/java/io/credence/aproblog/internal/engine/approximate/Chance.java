package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.LongIndex;

/** Random numbers as functions of a key, so that one choice's draws do not shift another's. */
public final class Chance {
  /** The increment of SplitMix64, whose finaliser is {@link Hashing#mix}. */
  private static final long STEP = 0x9E3779B97F4A7C15L;

  private Chance() {}

  /** A key for the {@code part} of {@code key}. */
  public static long key(long key, long part) {
    return Hashing.mix(Hashing.mix(key) + part);
  }

  /** A key for a name. {@link String#hashCode} has too few bits for a million names. */
  public static long key(String name) {
    long key = name.length();
    for (int i = 0; i < name.length(); i++) {
      key = (Long.rotateLeft(key, 23) ^ name.charAt(i)) * STEP;
    }
    return Hashing.mix(key);
  }

  /**
   * The key, or if that is taken the first of its successors that is not; it is then taken. They
   * are its negative parts, so that twins do not get each other's other parts.
   */
  public static long unique(long key, LongIndex taken) {
    long free = key;
    if (taken.find(free) >= 0) {
      // Doubling and halving finds the end of a run of n twins in log n steps.
      long used = 0;
      long unused = 1;
      while (taken.find(key(key, -unused)) >= 0) {
        used = unused;
        unused *= 2;
      }
      while (unused - used > 1) {
        long middle = (used + unused) / 2;
        if (taken.find(key(key, -middle)) >= 0) {
          used = middle;
        } else {
          unused = middle;
        }
      }
      free = key(key, -unused);
    }
    taken.number(free);
    return free;
  }

  /** The key's {@code index}th number, from 0 up to 1. */
  static double uniform(long key, int index) {
    return (Hashing.mix(key + index * STEP) >>> 11) * 0x1p-53;
  }

  /**
   * Keeps each bit of the mask with probability {@code chance}. It compares 64 uniform numbers with
   * the chance at once, digit by digit, until all are decided: about seven digits.
   */
  public static long keep(long mask, double chance, long key) {
    if (chance >= 1) {
      return mask;
    }
    long digits = (long) (chance * 0x1p63) << 1;
    long kept = 0;
    long undecided = mask;
    for (long state = key; undecided != 0 && digits != 0; state += STEP) {
      long random = Hashing.mix(state);
      long digit = digits >> 63;
      kept |= undecided & digit & ~random;
      undecided &= ~(random ^ digit);
      digits <<= 1;
    }
    return kept;
  }
}
