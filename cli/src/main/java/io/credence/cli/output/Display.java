package io.credence.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;

/** Numbers and text for people to read. */
public final class Display {
  /** Closer than this to an end, a difference is rounding error in a sum of probabilities. */
  private static final double ROUNDING = 1e-12;

  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069&&[^\\n\\t]]");

  private Display() {}

  /**
   * Three decimals, or as many more as keep two digits of a small probability or of its distance
   * from 1. So what is merely unlikely never reads as 0, nor what is merely likely as 1.
   */
  public static String probability(double p) {
    if (p <= 0 || p >= 1 - ROUNDING) {
      return p <= 0 ? "0" : "1";
    } else if (p < 1e-4) {
      BigDecimal rounded = new BigDecimal(p).round(new MathContext(2));
      int exponent = rounded.precision() - rounded.scale() - 1;
      return rounded.movePointLeft(exponent).setScale(1).toPlainString() + "e" + exponent;
    }
    int decimals = Math.max(3, 1 - (int) Math.floor(Math.log10(Math.min(p, 1 - p)) + 1e-3));
    return decimals > 7 ? ">0.999999" : fixed(p, decimals);
  }

  /** A belief, a disbelief or an uncertainty. */
  public static String mass(double mass) {
    if (mass < ROUNDING || mass > 1 - ROUNDING) {
      return mass < ROUNDING ? "0" : "1";
    } else if (mass < 0.0005 || mass >= 0.9995) {
      return mass < 0.0005 ? "<0.001" : ">0.999";
    }
    return fixed(mass, 3);
  }

  /** The text with escapes for the characters that would command a terminal or reorder a line. */
  public static String text(String text) {
    return UNSAFE
        .matcher(text)
        .replaceAll(found -> "\\\\u%04x".formatted((int) found.group().charAt(0)));
  }

  private static String fixed(double value, int decimals) {
    return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals).toPlainString();
  }
}
