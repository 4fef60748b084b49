package io.credence.aproblog;

import java.util.Arrays;
import java.util.Locale;

/** How the uncertainty of the labels is carried through to the conclusions. */
public enum Method {
  /** Each label at its mean, as in ProbLog. Every variance is 0. */
  PROBABILITY,
  /** The subjective-logic operators of Cerutti et al. (2019). */
  SUBJECTIVE_LOGIC,
  /** The moment-matching Beta operators of Cerutti et al. (2019). */
  BETA_SEMIRING,
  /** The mean of {@link #PROBABILITY}, with the variance of the linear approximation. */
  FIRST_ORDER,
  /** The exact probability for each of many seeded, stratified draws of the labels. */
  SAMPLING,
  /**
   * Bayes' rule over the labels: draws as for {@link #SAMPLING}, each weighed by the evidence of
   * the conclusion's own case. It keeps {@link #FIRST_ORDER} where a check shows that to give the
   * same.
   */
  AUTO;

  /** The method with this name, such as {@code first-order}. */
  public static Method named(String name) {
    String wanted = name.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    for (Method method : values()) {
      if (method.toString().equals(wanted)) {
        return method;
      }
    }
    throw new IllegalArgumentException(
        "there is no method \"%s\". Use one of %s.".formatted(name, Arrays.toString(values())));
  }

  /** The name on the command line, such as {@code first-order}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
